# Tables 1 and 2 of Mamiya et al.
name: S460N
modulus: 208500
shear_modulus: 80200
poisson: 0.3
sigma_f: 1005
b: -0.0975
epsilon_f: 0.142
c: -0.483
tau_f: 476
b0: -0.0749
gamma_f: 0.316
c0: -0.469

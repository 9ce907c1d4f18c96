# Tables 1 and 2 of Mamiya et al., whose torsional constants for this steel are estimates.
name: Type 304
modulus: 200000
shear_modulus: 82000
poisson: 0.22
sigma_f: 800
b: -0.096
epsilon_f: 0.0426
c: -0.307
tau_f: 462
b0: -0.096
gamma_f: 0.0738
c0: -0.307

# Table 1 of Durán et al. (2018), with the c that the paper's conclusions need in place of its printed -0.744.
name: AISI 4340
modulus: 207000
poisson: 0.333
sigma_f: 1758
b: -0.0977
epsilon_f: 2.12
c: -0.774
K: 1655
n: 0.131

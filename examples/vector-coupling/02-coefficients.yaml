# Tables II and III of Plakhutin, Arbuznikov and Trofimov (1993), for the first term of their Table I.
solver: vector-coupling
task: coefficients
system: { configuration: 3p5 3d3, term: 5G }
options: { gauge: plakhutin }

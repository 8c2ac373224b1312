import fc from 'fast-check';

// Properties draw the same inputs on every run; SEED=n explores others.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1) });

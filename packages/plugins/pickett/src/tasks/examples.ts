/** OCS with its lowest lines, as the texts of its files. */
export const OCS = {
  par: 'OCS\n2 10 10\nl -1 1 0 0\n100 6081.4 1e36 /B\n200 -1e-3 1e36 /-D\n',
  int: 'OCS\n0 60001 1028.5 0 99 -9 -9 1000 300\n1 0.7152\n',
  lin: [12162.979, 24325.93, 36488.813, 48651.604, 60814.27]
    .map((frequency, j) => `${`  ${j + 1}  ${j}`.padEnd(36)} ${frequency} 0.005\n`)
    .join(''),
};

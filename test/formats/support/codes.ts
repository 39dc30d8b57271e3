/** The (7,4) Hamming code, padded with zeros. */
export const HAMMING_ALIST = `7 3
3 4
2 2 2 3 1 1 1
4 4 4
1 2 0
1 3 0
2 3 0
1 2 3
1 0 0
2 0 0
3 0 0
1 2 4 5
1 3 4 6
2 3 4 7
`;

/** Two block rows of 3 × 3 blocks; the first block column is not sent. */
export const SMALL_QC = `4 2 3

1 -1 0 -1
0 2 -1 0

0 1 1 1
`;

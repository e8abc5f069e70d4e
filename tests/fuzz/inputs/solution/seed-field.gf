FiniteElementSpace
FiniteElementCollection: L2_T1_1D_P1
VDim: 1
Ordering: 0

1.5
2
3
4

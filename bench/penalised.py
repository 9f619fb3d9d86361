"""python3 penalised.py SHAPE PENALTY FEWEST_POINTS FILE

Prints the seconds that ruptures took on the values in a file, and then its breaks.
"""
import sys
import time

import numpy
import ruptures

if len(sys.argv) == 1:
    print("ruptures", ruptures.__version__.lstrip("v"))
    sys.exit()
shape, penalty, fewest, file = sys.argv[1:]
y = numpy.loadtxt(file)
if shape == "C":
    # This is its compiled PELT; with a linear kernel the cost is the sum of squares.
    search, signal = ruptures.KernelCPD(kernel="linear", min_size=int(fewest)), y
else:
    search = ruptures.Pelt(model="linear", min_size=int(fewest), jump=1)
    signal = numpy.column_stack([y, numpy.ones(len(y)), numpy.arange(len(y))])
start = time.perf_counter()
ends = search.fit(signal).predict(pen=float(penalty))
print(time.perf_counter() - start, *ends[:-1])

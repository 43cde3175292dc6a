# The tracked vehicle's circuit, drawn by draw_circuit.py. In scale mode the ridges' grey becomes a cost of 30.
image: circuit.pgm
mode: scale
resolution: 0.025
origin: [0.0, 0.0, 0.0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.08

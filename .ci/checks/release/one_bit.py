"""Prints what a controller that reads `a` and drives `b` gives for 010010."""

from controller import Controller, Input

controller = Controller()
for bit in "010010":
    print(int(controller.step(Input(a=bit == "1")).b), end="")

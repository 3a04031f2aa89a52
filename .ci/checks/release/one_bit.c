/* Prints what a controller that reads `a` and drives `b` gives for 010010. */
#include <stdio.h>
#include "controller.c"

int main(void) {
    const char *bit;
    controller_state state;
    controller_reset(&state);
    for (bit = "010010"; *bit; bit++) {
        controller_input input = {.a = *bit == '1'};
        controller_output output;
        if (controller_step(&state, &input, &output)) return 1;
        printf("%d", output.b);
    }
    return 0;
}

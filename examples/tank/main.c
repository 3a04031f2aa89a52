/* Runs the tank's controller against a simulated plant, whose sensor is wrong now and then. */

#include "tank.h"
#include <stdio.h>
#include <stdlib.h>

enum { STEPS = 100000, PATIENCE = 100 };

int main(void) {
    tank_state state;
    tank_input input;
    tank_output output;
    int level = 0;
    long step, bad_readings = 0, reports = 0, last_high = 0, last_low = 0;

    tank_reset(&state);
    for (step = 0; step < STEPS; step++) {
        const bool is_bad = step % PATIENCE == PATIENCE / 2;
        input.level = is_bad ? (level + 1 + rand() % 9) % 10 : level;
        input.stop = rand() % 8 == 0;
        if (tank_step(&state, &input, &output) != 0 || output.refused) return 1;
        if (input.stop && output.mode != TANK_MODE_IDLE) return 2;
        bad_readings += is_bad;
        reports += is_bad && output.broken_line != 0;

        if (output.mode == TANK_MODE_FILL && level < 9) level++;
        if (output.mode == TANK_MODE_DRAIN && level > 0) level--;
        if (level >= 3) last_high = step;
        if (level <= 1) last_low = step;
        if (step - last_high > PATIENCE / 2 || step - last_low > PATIENCE / 2) return 3;
    }
    printf("%ld steps, with both goals met after each of %ld bad readings. It reported %ld.\n", step,
           bad_readings, reports);
    return 0;
}

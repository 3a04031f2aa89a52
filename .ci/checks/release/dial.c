/* Uses every name of a typed controller, which is compiled by itself. */
#include <assert.h>
#include <string.h>
#define CONTROLLER_DECLARATIONS_ONLY
#include "controller.c"

int main(void) {
    controller_state state, zeros;
    controller_input fast = {0, CONTROLLER_MODE_FAST, true, true};
    controller_input input = {.level = 2, .mode = CONTROLLER_MODE_MATCH, .key_0 = false, .key_1 = true};
    controller_output output;
    const controller_assumption *broken;
    const int32_t *shown = &output.shown;
    const controller_lamp_value *lamp = &output.lamp;
    const controller_mode_value *mode = &input.mode;
    const long *line;
    assert(CONTROLLER_MODE_SLOW == 0 && *mode == 2 && CONTROLLER_LAMP_ON == 1);

    controller_reset(&state);
    assert(controller_step(&state, &fast, &output) == 0);
    assert(*shown == 7 && *lamp == CONTROLLER_LAMP_ON && !output.while_);
    broken = &controller_assumptions[controller_step(&state, &input, &output)];
    line = &broken->line;
    assert(*line == 12 && strstr(broken->text, "smooth"));
    input.level = -3;
    broken = &controller_assumptions[controller_step(&state, &input, &output)];
    assert(broken->line == 0 && strstr(broken->text, "level"));
    input.level = -2;
    assert(controller_step(&state, &input, &output) == 0);
    assert(*shown == 5 && *lamp == CONTROLLER_LAMP_OFF && output.while_);

    memset(&zeros, 0, sizeof zeros);
    controller_step_unchecked(&zeros, &fast, &output);
    assert(*shown == 7 && !output.while_);
    return 0;
}

/* Uses every name of an adapter without bursts. A program may declare them itself. */
#include <assert.h>
#include <string.h>
extern const char *const adapter_inputs[], *const adapter_outputs[];
const char *adapter_step(long *state, const char *input);
long adapter_step_index(long *state, long input);
#include "adapter.c"

int main(void) {
    long state = 0;
    assert(!strcmp(adapter_inputs[1], "off") && !adapter_inputs[ADAPTER_INPUT_COUNT]);
    assert(!strcmp(adapter_outputs[1], "down") && !adapter_outputs[ADAPTER_OUTPUT_COUNT]);
    assert(!adapter_step(&state, "other") && adapter_step_index(&state, 2) == -1);
    assert(!strcmp(adapter_step(&state, "on"), "up"));
    assert(adapter_step_index(&state, 1) == 1);
    return 0;
}

/* Uses every name of an adapter with bursts. A program may declare them itself. */
#include <assert.h>
#include <string.h>
extern const char *const adapter_inputs[], *const adapter_outputs[];
const char *const *adapter_step(long *state, const char *input);
const long *adapter_step_index(long *state, long input);
#include "adapter.c"

int main(void) {
    long state = 0;
    const char *const *labels;
    const long *places;
    assert(ADAPTER_INPUT_COUNT == 2 && ADAPTER_OUTPUT_COUNT == 3 && ADAPTER_LONGEST_BURST == 2);
    assert(!adapter_step(&state, "other") && !adapter_step_index(&state, 2));
    labels = adapter_step(&state, "on");
    assert(!strcmp(labels[0], "wake") && !strcmp(labels[1], "up") && !labels[2]);
    places = adapter_step_index(&state, 1);
    assert(places[0] == 2 && places[1] == -1);
    return 0;
}

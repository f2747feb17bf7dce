/* The caller of `setjmp` keeps all that it needs in its frame, so three words bring it back. */
#include <internal.h>
#include <setjmp.h>

int setjmp(jmp_buf place) {
    place->__way_back = __builtin_way_back();
    place->__stack = __builtin_stack();
    place->__frame = __builtin_frame();
    return 0;
}

void longjmp(jmp_buf place, int value) {
    if (!place->__stack) __builtin_fault("longjmp was given a place that setjmp has not set");
    __builtin_set_stack(place->__stack);
    __builtin_set_frame(place->__frame);
    __builtin_resume(place->__way_back, value ? value : 1);
}

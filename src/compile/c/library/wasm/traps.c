/* A module's traps. The computer writes the cause, and then comes to one of the two endings. */
#include <host.h>
#include <wasm/wasm.h>

void __wasm_unreachable(void) { __builtin_fault("unreachable code was reached"); }
void __wasm_outside_memory(void) { __builtin_fault("out of bounds memory access"); }
void __wasm_outside_table(void) { __builtin_fault("out of bounds table access"); }
void __wasm_zero_divisor(void) { __builtin_fault("integer divide by zero"); }
void __wasm_overflow(void) { __builtin_fault("integer overflow"); }

/* The line feed also ends a hosted program's request. */
void __wasm_end_trap(void) {
    __builtin_put('\n');
    __builtin_exit(1);
}

/* No call is made, since the stack may be full. */
void __wasm_end_named_trap(void) {
    const byte *name = (const byte *)__builtin_place();
    if (name) __builtin_put(' '), __builtin_put('i'), __builtin_put('n'), __builtin_put(' ');
    for (int c; name && (c = *name++);) HOSTED ? SEND(c) : __builtin_put(c);
    __builtin_put('\n');
    __builtin_exit(1);
}

/* What compiled code calls without being told to: the start, memory, the stack and long arithmetic. */
#include <stdlib.h>

typedef unsigned char byte;

void __builtin_exit(byte status);
void __builtin_put(byte c);
byte __builtin_get(void);
unsigned __builtin_heap(void);
byte __builtin_peek1(unsigned index);
unsigned __builtin_peek4(unsigned index);
void __builtin_poke1(unsigned index, byte value);
void __builtin_poke4(unsigned index, unsigned value);

int main();

void __start(void)
{
    static char *__arguments[] = {"program", NULL};
    exit(main(1, __arguments, __arguments + 1));
}

void __call_null(void) { __builtin_fault("a null function pointer was called"); }

/* An address has a track in its top byte: 0 for the globals and the heap, and 1 for the stack. So
   both begin near the scratch cells, and grow without meeting. */
#define FIRST_ADDRESS 0x1000u
#define STACK (0x1000000u + FIRST_ADDRESS)

#define TO_INDEX(address) \
    address -= FIRST_ADDRESS; \
    if ((byte)(address >> 24) > 1) __builtin_fault("a null or invalid pointer was used")

byte __load1(unsigned address) { TO_INDEX(address); return __builtin_peek1(address); }
unsigned __load4(unsigned address) { TO_INDEX(address); return __builtin_peek4(address); }
void __store1(unsigned address, byte value) { TO_INDEX(address); __builtin_poke1(address, value); }
void __store4(unsigned address, unsigned value) { TO_INDEX(address); __builtin_poke4(address, value); }

/* What the heap takes, it takes from the stack's end. */
static unsigned __stack_top = STACK, __stack_end = STACK + MEMORY;

unsigned __enter(unsigned size)
{
    unsigned frame = __stack_top;
    __stack_top = frame + size;
    if (__stack_top > __stack_end) __builtin_fault("stack overflow: the program needs more `--memory`");
    return frame;
}

void __leave(unsigned frame) { __stack_top = frame; }

void __push(unsigned word) { __store4(__enter(4), word); }
unsigned __pop(void) { return __load4(__stack_top -= 4); }

#define JOIN(name, bytes) name##bytes
#define EXPANDED(name, bytes) JOIN(name, bytes)
#define SIZED(name) EXPANDED(name, BYTES)

#define BYTES 4
#define WORD int
#include <arithmetic.inc>
#define BYTES 8
#define WORD long long
#include <arithmetic.inc>

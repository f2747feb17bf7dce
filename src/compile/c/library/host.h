/* How a hosted program speaks to its host. The manual's page on the protocol has the letters. */
#include <internal.h>
#include <settings.h>

enum { INPUT_HANDLE, OUTPUT_HANDLE, ERROR_HANDLE, TERMINAL_HANDLE };
enum { REQUEST_START = 0x10, FIRST_MARKER = 0x1C, PRINTABLE_COUNT = 95 };
/* The number of the one user and the one group, who own every file. It is not root's. */
enum { USER = 1000 };
/* As the seconds of a wait. */
#define FOR_EVER (-1)

/* These are macros for the loops that copy much. `c` is a variable that holds a byte. */
#define IS_PRINTABLE(c) ((unsigned)c - ' ' < PRINTABLE_COUNT)
#define SEND_MARKED(c) \
    (__builtin_put(FIRST_MARKER + ((unsigned)c >> 6)), __builtin_put('0' + (c & 63)))
#define SEND(c) (IS_PRINTABLE(c) ? __builtin_put(c) : SEND_MARKED(c))
/* Outside a request a line feed stands for itself, so that interpreters pass the line on. */
#define SEND_OUTPUT(c) (IS_PRINTABLE(c) || c == '\n' ? __builtin_put(c) : SEND_MARKED(c))

/* A request that gets no reply is these two, with its fields between them. */
#define BEGIN_NOTICE(letter) (__builtin_put(REQUEST_START), __builtin_put(letter))
#define END_NOTICE() __builtin_put('\n')

void __greet(void);
void __send(unsigned c);
void __send_word(unsigned word);
void __send_bytes(const void *bytes, size_t count);
void __send_text(const char *text);
int __receive(void);
unsigned __receive_word(void);
void __receive_bytes(void *to, size_t count);
/* What follows the count of a list: sets so many pointers and a NULL, with the texts after those.
 */
void __receive_list(char **list, int count, size_t size);

/* A question is these two, with any bytes between them. A result below 0 is an `errno`. */
void __begin_question(int letter, int a, int b, int c);
int __end_question(void);
/* A whole question. If a signal comes in place of the reply, this runs its handler. */
int __ask(int letter, int a, int b, int c);
int __ask_about(int letter, int a, const char *path);
/* Gives -1 and sets `errno` for a result below 0. */
int __checked(int result);
/* Nothing is buffered here, but an interpreter may hold back a line that has not ended. */
void __pass_output_on(void);
/* Set with the first handler. It says whether the question is to be asked again. */
typedef int (*SignalTaker)(int letter, int number);
extern SignalTaker __on_signal;

/* A byte, EOF, or else FAILED with `errno` set. */
enum { FAILED = -2 };
int __host_get(int handle);
/* As `read`. */
int __host_read(int handle, void *to, size_t size);
void __print_byte(unsigned c);
void __host_put(int c, int handle);
void __host_write(int handle, const void *from, size_t size);
/* With no end if the seconds are FOR_EVER. Gives 0 if the time is up, or else one more than the
   bytes that wait. */
int __host_wait(int seconds, int microseconds, int for_input);
extern int __input_never_waits;

/* -1 for what is not the host's, and FAILED with `errno` set for a descriptor that is not open. */
int __handle_of(int descriptor);
#define IS_INPUT(handle) ((handle) == INPUT_HANDLE || (handle) == TERMINAL_HANDLE)
char **__environment(void);

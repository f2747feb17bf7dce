#ifndef _SETJMP_H
#define _SETJMP_H
#define __STDC_VERSION_SETJMP_H__ 202311L

typedef struct {
    unsigned __way_back, __stack, __frame, __has_mask, __mask;
} jmp_buf[1], sigjmp_buf[1];

__attribute__((__returns_twice__)) int setjmp(jmp_buf place);
__attribute__((__noreturn__)) void longjmp(jmp_buf place, int value);
void *__with_mask(sigjmp_buf place, int saves_mask);
__attribute__((__noreturn__)) void siglongjmp(sigjmp_buf place, int value);

#define _setjmp setjmp
#define _longjmp longjmp
#define sigsetjmp(place, saves_mask) setjmp(__with_mask(place, saves_mask))

#endif

#undef assert
#ifdef NDEBUG
#define assert(...) ((void)0)
#else
void __before_abort(void);
#define assert(...) \
    ((__VA_ARGS__) ? (void)0 \
                   : (__before_abort(), __builtin_fault("assertion failed: " #__VA_ARGS__)))
#endif
#define static_assert _Static_assert
#define __STDC_VERSION_ASSERT_H__ 202311L

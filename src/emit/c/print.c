static NO_INLINE void print(const char *text, size_t length)
{
    if (fwrite(text, 1, length, stdout) != length) stop_writing();
}

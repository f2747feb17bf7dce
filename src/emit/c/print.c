static NO_INLINE void print(const char *text, int length)
{
    if (length > (int)sizeof unwritten - 1 - unwritten_length) flush();
    memcpy(unwritten + unwritten_length, text, (size_t)length);
    IN_ORDER();
    unwritten_length += length;
    if (unwritten_length >= flush_at) flush();
}

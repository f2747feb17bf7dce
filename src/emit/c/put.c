static NO_INLINE void put(cell value)
{
    if (putchar((unsigned char)value) == EOF) stop_writing();
}

static NO_INLINE void put(cell value)
{
    int length = unwritten_length;
    unwritten[length] = (unsigned char)value;
    IN_ORDER();
    unwritten_length = ++length;
    if (length >= flush_at) flush();
}

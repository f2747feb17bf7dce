#ifndef _ERROR_H
#define _ERROR_H

extern unsigned error_message_count;

__attribute__((__format__(__printf__, 3, 4))) void error(int status, int cause, const char *format,
                                                         ...);

#endif

#ifndef _ARPA_INET_H
#define _ARPA_INET_H

#include <netinet/in.h>

int inet_aton(), inet_pton();
char *inet_ntoa(), *inet_ntop();
in_addr_t inet_addr();

#endif

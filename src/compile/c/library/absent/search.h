#ifndef _SEARCH_H
#define _SEARCH_H

typedef struct entry {
    char *key;
    void *data;
} ENTRY;
typedef enum { FIND, ENTER } ACTION;
typedef enum { preorder, postorder, endorder, leaf } VISIT;

int hcreate();
ENTRY *hsearch();
void hdestroy(), *lfind(), *lsearch(), *tsearch(), *tfind(), *tdelete(), twalk(), insque(),
    remque();

#endif

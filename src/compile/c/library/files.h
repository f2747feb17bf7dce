/* Files in memory, and the descriptors that lead to them, to the host's files or to devices.
   A function here that returns an `int` gives an `errno` as a result below 0. */
#include <host.h>
#include <stdio.h>
#include <sys/stat.h>

/* A file or a folder in the program's memory. */
typedef struct File {
    /* A folder's entries are in the order of their names. What has been removed has no parent. */
    struct File *parent, *next, *first_entry;
    char *name;
    byte *bytes;
    /* An embedded file has no room of its own until it is written. */
    size_t size, room;
    /* Its name, each opening and being the working folder count as one. */
    int users;
    ino_t number;
    mode_t mode;
    time_t modified;
    byte is_embedded;
    /* It and all within it stay in memory even where there is a disk. */
    byte is_temporary;
} File;

/* Where a path leads. `file` is NULL if the folder has nothing of the last name. */
typedef struct {
    File *folder, *file;
    const char *name;
    size_t length;
} Place;

static inline int ends_in_slash(const Place *place) { return place->name[place->length]; }

/* The names that `tmpnam` makes begin so, and never reach a disk. */
#define TEMPORARY "/tmp/kao-file"

extern mode_t __creation_mask;

int __locate(const char *path, Place *place);
/* Also an error if nothing is there. */
int __find_file(const char *path, File **file);
/* Without a place it has no name. NULL if there is no memory. */
File *__new_file(const Place *place, mode_t mode);
void __release_file(File *file);
int __remove_file(const char *path, int is_folder);
int __rename_file(const char *old_path, const char *new_path);
File **__working_folder(void);
int __resize_file(File *file, size_t size);
int __write_file(File *file, size_t start, const void *from, size_t size);

int __has_disk(void);
/* Whether the host need not be asked about a path. */
int __is_in_memory(const char *path);
/* The host's answer, or -ENODEV if the path is to be looked for in memory. */
int __ask_disk(int letter, int a, const char *path);

enum Kind { IN_MEMORY, BY_HANDLE, NULL_DEVICE, ZERO_DEVICE, FULL_DEVICE };

/* What one call of `open` has made. Duplicates of a descriptor share it. */
typedef struct {
    enum Kind kind;
    /* The host's. Without a host, only the console has one. */
    int handle;
    int flags, users;
    File *file;
    size_t position;
    /* The bytes that the host has been given since it was last asked whether it could write them.
     */
    size_t unchecked;
    /* The host does not know of an O_APPEND that came later, so a write may have to seek first. */
    byte is_off_end;
} Opening;

/* Only opening or closing something sets this, so a program that never does links none of that. */
extern int __has_files;
/* A bit for each of the first three descriptors that has been closed or replaced. */
extern int __moved_descriptors;

/* Whether a descriptor still leads where it did at the start, as nearly all programs leave it. */
static inline int is_console(int descriptor) {
    return (unsigned)descriptor < 3 && !(__has_files && __moved_descriptors >> descriptor & 1);
}

/* NULL with `errno` set if the descriptor is not open. */
Opening *__opening(int descriptor);
/* The lowest free descriptor from `least` on. */
int __free_descriptor(int least);
/* Closes what a descriptor had, and leads it to an opening, or to NULL. */
int __set_descriptor(int descriptor, Opening *opening);
int __is_device(const char *path);
/* As `open`. A file without a path is temporary. */
int __open(const char *path, int flags, mode_t mode);
int __read_opening(Opening *opening, void *to, size_t size);
int __write_opening(Opening *opening, const void *from, size_t size);
/* Asks the host whether a write has failed. */
int __check_writes(Opening *opening);
void __set_appending(Opening *opening, int appends);

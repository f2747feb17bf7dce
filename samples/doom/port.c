/* What doomgeneric asks of a platform, from a kaotrans host. `play` compiles it with the game. */
#include <dirent.h>
#include <kaotrans.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>
#include <unistd.h>

#include "doomgeneric.h"
#include "doomkeys.h"
#include "doomstat.h"
#include "i_system.h"
#include "i_video.h"

/* The game's own way out returns. */
static void quit(void) { exit(0); }

void DG_Init(void) { I_AtExit(quit, false); }

void DG_SetWindowTitle(const char *title) {}

void DG_DrawFrame(void) {
    static unsigned char palette[256][3];
    for (int index = 0; palette_changed && index < 256; index++) {
        palette[index][0] = colors[index].r;
        palette[index][1] = colors[index].g;
        palette[index][2] = colors[index].b;
    }
    palette_changed = false;
    kao_show(DG_ScreenBuffer, DOOMGENERIC_RESX, DOOMGENERIC_RESY, *palette, 256);
}

void DG_SleepMs(uint32_t milliseconds) { usleep(1000 * milliseconds); }

uint32_t DG_GetTicksMs(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000u + now.tv_nsec / 1000000;
}

/* Few terminals tell of Ctrl and Shift, so letters do their work outside the menus. */
static int action_of(int key) {
    switch (key) {
    case 'w': return KEY_UPARROW;
    case 's': return KEY_DOWNARROW;
    case 'a': return KEY_STRAFE_L;
    case 'd': return KEY_STRAFE_R;
    case 'f': case KAO_CONTROL: return KEY_FIRE;
    case 'e': case ' ': return KEY_USE;
    default: return 0;
    }
}

/* 0 for a key that the game does not have. */
static int code_of(int key) {
    switch (key) {
    case KAO_UP: return KEY_UPARROW;
    case KAO_DOWN: return KEY_DOWNARROW;
    case KAO_LEFT: return KEY_LEFTARROW;
    case KAO_RIGHT: return KEY_RIGHTARROW;
    case KAO_SHIFT: return KEY_RSHIFT;
    case KAO_ALT: return KEY_RALT;
    case KAO_F1 + 10: return KEY_F11;
    case KAO_F1 + 11: return KEY_F12;
    default: return key >= KAO_F1 && key < KAO_F1 + 10 ? KEY_F1 + (key - KAO_F1) : key < 128 ? key : 0;
    }
}

/* A key gives its action and then itself, so that cheats can be typed. In a menu only its release
   gives the action, which may have begun before the menu did. */
int DG_GetKey(int *is_down, unsigned char *code) {
    static int next_code, was_down;
    if (!next_code) {
        int key = kao_key(&was_down, 0), action = menuactive && was_down ? 0 : action_of(key);
        if (!key) return 0;
        *is_down = was_down;
        *code = action ? action : code_of(key);
        next_code = action ? code_of(key) : 0;
        return 1;
    }
    *is_down = was_down;
    *code = next_code;
    next_code = 0;
    return 1;
}

/* The game itself looks only for a few names, in lower case. */
static char *any_wad(void) {
    DIR *folder = opendir(".");
    for (struct dirent *entry; folder && (entry = readdir(folder));) {
        char *extension = strrchr(entry->d_name, '.');
        if (extension && !strcasecmp(extension, ".wad")) return entry->d_name;
    }
    return NULL;
}

int main(int count, char **arguments) {
    char *usual[] = {arguments[0], "-nogui", "-iwad", count == 1 ? any_wad() : NULL, NULL};
    if (usual[3]) count = 4, arguments = usual;
    doomgeneric_Create(count, arguments);
    for (;;) doomgeneric_Tick();
}

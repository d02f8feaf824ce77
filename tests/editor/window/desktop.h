/* A display of the test's own with the editor on it, worked through xdotool. Nothing here sleeps for a fixed time: each
 * function waits for a condition, and fails the test if that never comes or if the editor dies. */
#pragma once

#include "support/support.h"
#include "timeline/timeline.h"

/* A test in a scratch folder, with a display. It also fails if the editor has died or logged a warning by its end; that
 * is checked in the body, since Criterion lets a test pass whose .fini fails. */
#define DesktopTest(suite, name)                                                                                       \
    static void suite##_##name##_steps(void);                                                                          \
    Test(suite, name, .init = desktop_enter, .fini = desktop_leave)                                                    \
    {                                                                                                                  \
        suite##_##name##_steps();                                                                                      \
        desktop_kill();                                                                                                \
    }                                                                                                                  \
    static void suite##_##name##_steps(void)
void desktop_enter(void);
void desktop_leave(void);

/* Starts the editor with probe.c around it. `file` may be NULL. */
void desktop_start(const char *file);
/* Starts epdlut-editor as it is shipped. It answers no questions, so only desktop_xdotool() works on it. */
void desktop_start_shipped(const char *file);
void desktop_kill(void);
void desktop_signal(int number);
/* Ends the display under the editor, and waits for the editor to end. */
void desktop_take_display_away(void);
/* Waits for the editor to end by itself, with status 0. */
void desktop_await_exit(void);

typedef struct {
    unsigned long window;
    int x, y;
    const char *question; /* that found it */
} Spot;

/* The questions are those of probe.c. The answer lives until the next one. */
const char *desktop_ask(const char *question);
/* Waits until the thing is there and has stopped moving. */
Spot desktop_find(const char *format, ...) G_GNUC_PRINTF(1, 2);
Spot desktop_find_part(EdTimelinePart part, unsigned row, unsigned group, unsigned phase);
void desktop_await_gone(const char *question);
void desktop_await_title(const char *part);
/* Waits for a shell command to succeed. */
void desktop_await(const char *format, ...) G_GNUC_PRINTF(1, 2);

void desktop_xdotool(const char *format, ...) G_GNUC_PRINTF(1, 2);
/* Each goes to the topmost window. `keys` are xdotool's names, separated by spaces. */
void desktop_press(const char *keys);
void desktop_type(const char *text);
void desktop_click(Spot spot);
void desktop_right_click(Spot spot);
/* Presses the button and moves in several steps, each of them drawn. */
void desktop_hold(Spot from, Spot to);
void desktop_release(void);
void desktop_drag(Spot from, Spot to);
void desktop_set_clipboard(const char *file);
/* Waits for a file chooser, and gives it the name of a file in the current folder. */
void desktop_choose_file(const char *name);
/* Presses Ctrl+S and waits for the title to lose its mark. */
void desktop_save(void);

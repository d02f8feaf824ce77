#include "module/transcript.h"

#include "common/palette.h"
#include "module/controls.h"

enum {
    KEPT_LINES = 2000,
    MARGIN = 4
};

struct _EdTranscript {
    AdwBin parent;
    GtkTextView *view;
    GtkTextTag *tags[ED_TONE_ERROR + 1];
    GtkTextMark *anchor; /* the line to keep in view */
};

G_DEFINE_FINAL_TYPE(EdTranscript, ed_transcript, ADW_TYPE_BIN)

static void update_colours(EdTranscript *self)
{
    const EdPalette *palette = ed_palette();
    g_object_set(self->tags[ED_TONE_NOTE], "foreground-rgba", &palette->dim_text, NULL);
    g_object_set(self->tags[ED_TONE_GOOD], "foreground-rgba", &palette->success, NULL);
    g_object_set(self->tags[ED_TONE_WARNING], "foreground-rgba", &palette->warning, NULL);
    g_object_set(self->tags[ED_TONE_ERROR], "foreground-rgba", &palette->error, NULL);
}

static void forget_old_lines(GtkTextBuffer *buffer)
{
    const int excess = gtk_text_buffer_get_line_count(buffer) - KEPT_LINES;
    if (excess <= 0)
        return;
    GtkTextIter start, end;
    gtk_text_buffer_get_start_iter(buffer, &start);
    gtk_text_buffer_get_iter_at_line(buffer, &end, excess);
    gtk_text_buffer_delete(buffer, &start, &end);
}

/* The text's height is known only some time after it has changed, so this follows the adjustment. */
static void scroll_to_anchor(EdTranscript *self, GtkAdjustment *adjustment)
{
    GtkTextIter line;
    int y = 0;
    gtk_text_buffer_get_iter_at_mark(gtk_text_view_get_buffer(self->view), &line, self->anchor);
    gtk_text_view_get_line_yrange(self->view, &line, &y, NULL);
    gtk_adjustment_set_value(adjustment, y + MARGIN);
}

/* An entry is read from its start, but an error must not be left below the edge. */
static void append(EdTranscript *self, guint tone, const char *text)
{
    GtkTextBuffer *buffer = gtk_text_view_get_buffer(self->view);
    GtkTextIter end;
    forget_old_lines(buffer);
    gtk_text_buffer_get_end_iter(buffer, &end);
    if (!gtk_text_iter_is_start(&end))
        gtk_text_buffer_insert(buffer, &end, "\n", 1);
    if (tone == ED_TONE_HEADING || tone == ED_TONE_ERROR)
        gtk_text_buffer_move_mark(buffer, self->anchor, &end);
    gtk_text_buffer_insert_with_tags(buffer, &end, text, -1, self->tags[tone], NULL);
}

static void ed_transcript_init(EdTranscript *self)
{
    self->view = g_object_new(GTK_TYPE_TEXT_VIEW, "editable", FALSE, "cursor-visible", FALSE, "accepts-tab", FALSE,
                              "wrap-mode", GTK_WRAP_WORD_CHAR, "left-margin", 10, "right-margin", 10, "top-margin",
                              MARGIN, "bottom-margin", MARGIN, NULL);
    ed_control(GTK_WIDGET(self->view), "module-transcript", "Results", NULL);
    GtkTextBuffer *buffer = gtk_text_view_get_buffer(self->view);
    for (size_t tone = 0; tone < G_N_ELEMENTS(self->tags); tone++)
        self->tags[tone] = gtk_text_buffer_create_tag(buffer, NULL, "scale", 0.9, NULL);
    g_object_set(self->tags[ED_TONE_HEADING], "weight", PANGO_WEIGHT_BOLD, "pixels-above-lines", 6, NULL);
    GtkTextIter start;
    gtk_text_buffer_get_start_iter(buffer, &start);
    self->anchor = gtk_text_buffer_create_mark(buffer, NULL, &start, true);
    adw_bin_set_child(ADW_BIN(self), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->view, "overlay-scrolling",
                                                  FALSE, "hexpand", TRUE, "vexpand", TRUE, NULL));
    g_signal_connect_object(gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(self->view)), "changed",
                            G_CALLBACK(scroll_to_anchor), self, G_CONNECT_SWAPPED);
    update_colours(self);
    g_signal_connect_object(adw_style_manager_get_default(), "notify::dark", G_CALLBACK(update_colours), self,
                            G_CONNECT_SWAPPED);
    append(self, ED_TONE_NOTE,
           "Results appear here. Only Program changes a module for good. The virtual programmer needs no hardware.");
}

static void ed_transcript_class_init(G_GNUC_UNUSED EdTranscriptClass *class)
{
}

GtkWidget *ed_transcript_new(EdWorker *worker)
{
    GtkWidget *self = g_object_new(ED_TYPE_TRANSCRIPT, NULL);
    g_signal_connect_object(worker, "message", G_CALLBACK(append), self, G_CONNECT_SWAPPED);
    return self;
}

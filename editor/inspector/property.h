/* The values that the inspector shows: how each reads from the document, and how it is changed. No widget is known. */
#pragma once

#include "document/document.h"

typedef enum {
    ED_PROPERTY_TEXT,
    ED_PROPERTY_LONG_TEXT, /* it needs a whole line */
    ED_PROPERTY_COUNT,     /* typed, or stepped by one */
    ED_PROPERTY_CHOICE,
    ED_PROPERTY_FLAG,
    ED_PROPERTY_RESULT, /* it follows from others, and cannot be set */
} EdPropertyKind;

typedef struct {
    char *text;    /* of a choice: how its code reads if it is none of the options */
    char *note;    /* a few words beside the label; may be NULL */
    uint32_t code; /* of a choice, a count or a flag */
    bool assumed;
    bool confirmable; /* it is assumed, and can be confirmed by choosing the same code */
} EdReading;
void ed_reading_clear(EdReading *reading);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EdReading, ed_reading_clear)

typedef struct {
    uint32_t code;
    char *text;
} EdOption;

/* What a property is read from. `waveform` is NULL if the project has none. */
typedef struct {
    const LutProject *project;
    const LutWaveform *waveform;
    EdSelection at;
} EdView;

/* What the user gave: text where it is typed, else a code. */
typedef struct {
    const char *text;
    uint32_t code;
} EdInput;

typedef struct EdProperty EdProperty;
struct EdProperty {
    const char *name, *label, *tooltip;
    const char *placeholder; /* may be NULL */
    EdPropertyKind kind;
    bool of_panel;                       /* it needs no waveform */
    bool has_fixed_options;              /* they depend on the chip alone */
    uint32_t index;                      /* which cell, field, item or end of a range */
    bool (*applies)(const EdView *view); /* NULL if it always does */
    EdReading (*read)(const EdProperty *self, const EdView *view);
    void (*list)(const EdProperty *self, const EdView *view, GArray *options);
    /* Changes a draft. It is NULL for the selection's cells, which have `index` set by ed_edit_set(). */
    bool (*write)(const EdProperty *self, LutProject *draft, LutWaveform *waveform, EdInput input, GError **error);
};

typedef enum {
    ED_SECTION_SELECTION,
    ED_SECTION_RAILS,
    ED_SECTION_WAVEFORM,
    ED_SECTION_PANEL,
    ED_SECTION_REGISTERS,
    ED_SECTION_PROJECT,
    ED_SECTIONS,
} EdSection;

/* The properties that a chip has. Their texts last as long as the program. */
typedef struct {
    GArray *sections[ED_SECTIONS]; /* of EdProperty */
} EdProperties;
EdProperties *ed_properties_new(const LutChip *chip);
void ed_properties_free(EdProperties *properties);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(EdProperties, ed_properties_free)

/* Whether the document has what the property belongs to. The functions below ask for that. */
bool ed_property_applies(const EdProperty *property, const EdDocument *document);
EdReading ed_property_read(const EdProperty *property, const EdDocument *document);
/* An array of EdOption that frees their texts. A code in use that the chip does not document comes first. */
GArray *ed_property_list(const EdProperty *property, const EdDocument *document);
/* One step of undo. A value that does not fit changes nothing, raises a notice, and gives false. */
bool ed_property_set(const EdProperty *property, EdDocument *document, EdInput input);

/* Gives every waveform the rails of the selected one, with their marks as assumed. */
void ed_share_rails(EdDocument *document);

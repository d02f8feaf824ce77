#include "document/document.h"

#include "check/checker.h"

/* The project after an edit, and where the edit was made. */
typedef struct {
    LutProject *project;
    char *label;
    EdSelection before, after;
} Step;

struct _EdDocument {
    GObject parent;
    GPtrArray *steps; /* the first is the project as it was opened */
    guint position;
    Step *pending; /* what the running gesture has made so far */
    bool in_gesture;
    LutProject *saved; /* what closing would leave on disk; NULL if that is nothing */
    char *path;
    EdSelection selection;
    const LutChip *layout; /* as last announced; only compared */
    int32_t overlay;
    double cursor;
    GPtrArray *findings;
    LutChecker *checker;
};

G_DEFINE_FINAL_TYPE(EdDocument, ed_document, G_TYPE_OBJECT)

static guint changed_signal, notice_signal;

static void free_step(void *data)
{
    Step *step = data;
    lut_project_free(step->project);
    g_free(step->label);
    g_free(step);
}

static Step *step_at(const EdDocument *self, guint position)
{
    return position < self->steps->len ? g_ptr_array_index(self->steps, position) : NULL;
}

static void ed_document_finalize(GObject *object)
{
    EdDocument *self = ED_DOCUMENT(object);
    g_ptr_array_unref(self->steps);
    g_clear_pointer(&self->pending, free_step);
    g_clear_pointer(&self->findings, g_ptr_array_unref);
    lut_checker_free(self->checker);
    lut_project_free(self->saved);
    g_free(self->path);
    G_OBJECT_CLASS(ed_document_parent_class)->finalize(object);
}

static void ed_document_class_init(EdDocumentClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ed_document_finalize;
    changed_signal =
        g_signal_new("changed", ED_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
    notice_signal =
        g_signal_new("notice", ED_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void ed_document_init(EdDocument *self)
{
    self->steps = g_ptr_array_new_with_free_func(free_step);
    self->checker = lut_checker_new();
    self->overlay = -1;
    self->cursor = -1;
}

EdDocument *ed_document_new(void)
{
    return g_object_new(ED_TYPE_DOCUMENT, NULL);
}

const LutProject *ed_document_get_project(const EdDocument *self)
{
    const Step *step = self->pending != NULL ? self->pending : step_at(self, self->position);
    return step != NULL ? step->project : NULL;
}

static const LutWaveform *waveform_at(const EdDocument *self, uint32_t slot)
{
    const LutProject *project = ed_document_get_project(self);
    return project != NULL ? lut_project_at_slot(project, slot) : NULL;
}

const LutWaveform *ed_document_get_waveform(const EdDocument *self)
{
    return waveform_at(self, self->selection.slot);
}

const char *ed_document_get_path(const EdDocument *self)
{
    return self->path;
}

bool ed_document_is_modified(const EdDocument *self)
{
    const LutProject *project = ed_document_get_project(self);
    return project != NULL && (self->saved == NULL || !lut_project_equal(project, self->saved));
}

const GPtrArray *ed_document_get_findings(EdDocument *self)
{
    if (self->findings == NULL && ed_document_get_project(self) != NULL)
        self->findings = lut_checker_check(self->checker, ed_document_get_project(self));
    return self->findings;
}

EdSelection ed_document_get_selection(const EdDocument *self)
{
    return self->selection;
}

static const LutChip *layout_at(const LutProject *project, uint32_t slot)
{
    const LutWaveform *waveform = lut_project_at_slot(project, slot);
    return waveform != NULL ? waveform->chip : project->chip;
}

const LutChip *ed_document_get_layout(const EdDocument *self)
{
    return layout_at(ed_document_get_project(self), self->selection.slot);
}

static EdSelection nearest_place(const LutProject *project, EdSelection wanted)
{
    uint32_t slot = 0;
    for (uint32_t i = 0; i < lut_project_count_waveforms(project) && (i == 0 || slot < wanted.slot); i++)
        slot = lut_project_get_waveform(project, i)->slot;
    const LutChip *layout = layout_at(project, slot);
    return (EdSelection){slot, MIN(wanted.row, lut_chip_count_rows(layout) - 1),
                         MIN(wanted.group, lut_chip_count_groups(layout) - 1),
                         MIN(wanted.phase, lut_chip_count_phases(layout) - 1)};
}

static EdSelection first_running_phase(const LutProject *project, uint32_t slot)
{
    const EdSelection start = nearest_place(project, (EdSelection){.slot = slot});
    const LutWaveform *waveform = lut_project_at_slot(project, start.slot);
    LutStep step;
    if (waveform == NULL || !lut_waveform_step_at_frame(waveform, 0, 0, &step))
        return start;
    return (EdSelection){start.slot, 0, step.group, step.phase};
}

/* Every change ends here. */
static void announce(EdDocument *self, guint what, EdSelection wanted)
{
    const EdSelection place = nearest_place(ed_document_get_project(self), wanted);
    const LutChip *layout = layout_at(ed_document_get_project(self), place.slot);
    if (place.slot != self->selection.slot || layout != self->layout || (what & ED_CHANGE_CHIP) != 0)
        what |= ED_CHANGE_WAVEFORM | ED_CHANGE_SELECTION | ED_CHANGE_OVERLAY | ED_CHANGE_CURSOR;
    if (memcmp(&place, &self->selection, sizeof place) != 0)
        what |= ED_CHANGE_SELECTION;
    if ((what & ED_CHANGE_WAVEFORM) != 0)
        self->cursor = -1;
    if ((what & ED_CHANGE_CONTENT) != 0)
        g_clear_pointer(&self->findings, g_ptr_array_unref);
    self->selection = place;
    self->layout = layout;
    if (what != 0)
        g_signal_emit(self, changed_signal, 0, what);
}

static void announce_content(EdDocument *self, const LutChip *old_chip, EdSelection wanted)
{
    const guint chip = ed_document_get_project(self)->chip != old_chip ? ED_CHANGE_CHIP : 0;
    announce(self, ED_CHANGE_CONTENT | ED_CHANGE_FILE | chip, wanted);
}

void ed_document_select(EdDocument *self, EdSelection selection)
{
    if (ed_document_get_project(self) != NULL)
        announce(self, 0, selection);
}

void ed_document_select_slot(EdDocument *self, uint32_t slot)
{
    if (waveform_at(self, slot) != NULL && slot != self->selection.slot)
        announce(self, 0, first_running_phase(ed_document_get_project(self), slot));
}

static void remember_file(EdDocument *self, const char *path, bool modified)
{
    char *copy = g_strdup(path); /* `path` may be the old one */
    g_free(self->path);
    self->path = copy;
    lut_project_free(self->saved);
    self->saved = modified ? NULL : lut_project_copy(ed_document_get_project(self));
}

void ed_document_open(EdDocument *self, LutProject *project, const char *path, bool modified)
{
    Step *step = g_new0(Step, 1);
    step->project = project;
    g_clear_pointer(&self->pending, free_step);
    g_ptr_array_set_size(self->steps, 0);
    g_ptr_array_add(self->steps, step);
    self->position = 0;
    self->in_gesture = false;
    self->overlay = -1;
    remember_file(self, path, modified);
    announce_content(self, NULL, first_running_phase(project, 0));
}

bool ed_document_save(EdDocument *self, const char *path, GError **error)
{
    if (!lut_project_save(ed_document_get_project(self), path, error))
        return false;
    remember_file(self, path, false);
    announce(self, ED_CHANGE_FILE, self->selection);
    return true;
}

const LutWaveform *ed_document_get_overlay(const EdDocument *self)
{
    const bool is_shown = self->overlay >= 0 && (uint32_t)self->overlay != self->selection.slot;
    return is_shown ? waveform_at(self, (uint32_t)self->overlay) : NULL;
}

void ed_document_set_overlay(EdDocument *self, int32_t slot)
{
    if (slot == self->overlay)
        return;
    self->overlay = slot;
    g_signal_emit(self, changed_signal, 0, ED_CHANGE_OVERLAY);
}

double ed_document_get_cursor(const EdDocument *self)
{
    return self->cursor;
}

void ed_document_set_cursor(EdDocument *self, double seconds)
{
    if (seconds == self->cursor)
        return;
    self->cursor = seconds;
    g_signal_emit(self, changed_signal, 0, ED_CHANGE_CURSOR);
}

LutProject *ed_document_draft(const EdDocument *self, LutWaveform **selected)
{
    LutProject *draft = lut_project_copy(step_at(self, self->position)->project);
    if (selected != NULL)
        *selected = lut_project_at_slot(draft, (self->pending != NULL ? self->pending->before : self->selection).slot);
    return draft;
}

/* Makes the pending step part of the history, unless it changes nothing. */
static void keep_pending(EdDocument *self)
{
    Step *step = g_steal_pointer(&self->pending);
    if (lut_project_equal(step->project, step_at(self, self->position)->project)) {
        free_step(step);
        return;
    }
    g_ptr_array_set_size(self->steps, (gint)++self->position);
    g_ptr_array_add(self->steps, step);
}

void ed_document_commit(EdDocument *self, LutProject *draft, const LutWaveform *selected, const char *label)
{
    g_autoptr(LutChip) old_chip = lut_chip_ref(ed_document_get_project(self)->chip);
    EdSelection place = self->selection;
    place.slot = selected != NULL ? selected->slot : place.slot;
    if (lut_project_equal(draft, ed_document_get_project(self))) {
        lut_project_free(draft);
        announce(self, 0, place);
        return;
    }
    Step *step = g_new(Step, 1);
    *step = (Step){draft, g_strdup(label), self->pending != NULL ? self->pending->before : self->selection, place};
    g_clear_pointer(&self->pending, free_step);
    self->pending = step;
    if (!self->in_gesture)
        keep_pending(self);
    announce_content(self, old_chip, place);
}

void ed_document_notice(EdDocument *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_signal_emit(self, notice_signal, 0, text);
}

void ed_document_begin_gesture(EdDocument *self)
{
    ed_document_end_gesture(self, true);
    self->in_gesture = true;
}

void ed_document_end_gesture(EdDocument *self, bool keep)
{
    self->in_gesture = false;
    if (self->pending == NULL)
        return;
    g_autoptr(LutChip) old_chip = lut_chip_ref(lut_project_get_chip(self->pending->project));
    const EdSelection place = keep ? self->selection : self->pending->before;
    self->pending->after = place;
    if (keep)
        keep_pending(self);
    g_clear_pointer(&self->pending, free_step);
    announce_content(self, old_chip, place);
}

bool ed_document_is_in_gesture(const EdDocument *self)
{
    return self->in_gesture;
}

const char *ed_document_get_undo_label(const EdDocument *self)
{
    return self->position > 0 && !self->in_gesture ? step_at(self, self->position)->label : NULL;
}

const char *ed_document_get_redo_label(const EdDocument *self)
{
    const Step *next = step_at(self, self->position + 1);
    return next != NULL && !self->in_gesture ? next->label : NULL;
}

void ed_document_undo(EdDocument *self)
{
    if (ed_document_get_undo_label(self) == NULL)
        return;
    const Step *undone = step_at(self, self->position--);
    announce_content(self, lut_project_get_chip(undone->project), undone->before);
}

void ed_document_redo(EdDocument *self)
{
    if (ed_document_get_redo_label(self) == NULL)
        return;
    const LutChip *old_chip = ed_document_get_project(self)->chip;
    announce_content(self, old_chip, step_at(self, ++self->position)->after);
}

/* What a dry run found: the summary, the names to accept, and the plan. Signal: "toggled" (const char *name). */
#pragma once

#include "burn/burn.h"

#include <adwaita.h>

#define ED_TYPE_BURN_REVIEW (ed_burn_review_get_type())
G_DECLARE_FINAL_TYPE(EdBurnReview, ed_burn_review, ED, BURN_REVIEW, GtkBox)

GtkWidget *ed_burn_review_new(void);
/* Shows a report, or nothing if it is NULL. No name is ticked, except "identity" if the dry run had it accepted. */
void ed_burn_review_show(EdBurnReview *self, const ProgBurnReport *report);
/* The ticked names. Free with g_strfreev(). */
char **ed_burn_review_list_accepted(EdBurnReview *self);
/* While locked, the ticks cannot be changed. */
void ed_burn_review_lock(EdBurnReview *self, bool locked);

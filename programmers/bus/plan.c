#include "bus/plan.h"

#include "base/text.h"

/* A read of a dummy byte has nowhere else to land, so the plan owns its data and marks it with this value. */
enum {
    OWNED_READ = 1
};

/* No datasheet says how soon BUSY follows a command. */
enum {
    BUSY_RISE_MS = 200
};

static void clear_step(void *element)
{
    const ProgStep *step = element;
    if (step->kind != PROG_STEP_READ || step->value == OWNED_READ)
        g_free(step->data);
}

ProgPlan *prog_plan_new(void)
{
    ProgPlan *plan = g_new0(ProgPlan, 1);
    plan->steps = g_array_new(false, false, sizeof(ProgStep));
    g_array_set_clear_func(plan->steps, clear_step);
    plan->burns = g_array_new(false, false, sizeof(uint32_t));
    return plan;
}

void prog_plan_free(ProgPlan *plan)
{
    if (plan == NULL)
        return;
    g_array_unref(plan->steps);
    g_array_unref(plan->burns);
    g_free(plan);
}

static void add(ProgPlan *plan, ProgStep step)
{
    g_array_append_val(plan->steps, step);
}

void prog_plan_vci(ProgPlan *plan, bool on)
{
    add(plan, (ProgStep){.kind = PROG_STEP_VCI, .value = on});
}

void prog_plan_vpp(ProgPlan *plan, bool on)
{
    add(plan, (ProgStep){.kind = PROG_STEP_VPP, .value = on});
}

void prog_plan_reset(ProgPlan *plan)
{
    add(plan, (ProgStep){.kind = PROG_STEP_RESET});
}

void prog_plan_wait(ProgPlan *plan, uint32_t deadline_ms)
{
    add(plan, (ProgStep){.kind = PROG_STEP_WAIT, .value = deadline_ms});
}

void prog_plan_expect_busy(ProgPlan *plan)
{
    add(plan, (ProgStep){.kind = PROG_STEP_EXPECT_BUSY, .value = BUSY_RISE_MS});
}

void prog_plan_delay(ProgPlan *plan, uint32_t milliseconds)
{
    add(plan, (ProgStep){.kind = PROG_STEP_DELAY, .value = milliseconds});
}

void prog_plan_command(ProgPlan *plan, uint8_t command)
{
    add(plan, (ProgStep){.kind = PROG_STEP_COMMAND, .value = command});
}

void prog_plan_write(ProgPlan *plan, uint8_t command, const uint8_t *data, size_t length)
{
    prog_plan_command(plan, command);
    if (length > 0)
        add(plan, (ProgStep){.kind = PROG_STEP_DATA, .data = g_memdup2(data, length), .length = length});
}

void prog_plan_fill(ProgPlan *plan, uint8_t command, uint8_t value, size_t length)
{
    g_autofree uint8_t *data = g_malloc(length + 1);
    memset(data, value, length);
    prog_plan_write(plan, command, data, length);
}

void prog_plan_read(ProgPlan *plan, uint8_t command, uint8_t *into, size_t length)
{
    prog_plan_command(plan, command);
    add(plan, (ProgStep){.kind = PROG_STEP_READ, .data = into, .length = length});
}

void prog_plan_read_after_dummy(ProgPlan *plan, uint8_t command, uint8_t *into, size_t length)
{
    prog_plan_command(plan, command);
    add(plan, (ProgStep){.kind = PROG_STEP_READ, .value = OWNED_READ, .data = g_malloc0(1), .length = 1});
    add(plan, (ProgStep){.kind = PROG_STEP_READ, .data = into, .length = length});
}

void prog_plan_comment(ProgPlan *plan, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    add(plan, (ProgStep){.kind = PROG_STEP_COMMENT, .data = (uint8_t *)text, .length = strlen(text)});
}

void prog_plan_burn(ProgPlan *plan, uint8_t command, uint32_t deadline_ms)
{
    const uint32_t index = plan->steps->len;
    g_array_append_val(plan->burns, index);
    prog_plan_command(plan, command);
    prog_plan_wait(plan, deadline_ms);
}

bool prog_plan_is_burn(const ProgPlan *plan, uint32_t index)
{
    for (uint32_t i = 0; i < plan->burns->len; i++)
        if (g_array_index(plan->burns, uint32_t, i) == index)
            return true;
    return false;
}

static char *format_bytes(const char *letter, const ProgStep *step)
{
    g_autofree char *hex = lut_hex_format(step->data, step->length, " ");
    return g_strjoin(" ", letter, hex, NULL);
}

char *prog_step_format(const ProgStep *step, bool has_run)
{
    switch (step->kind) {
    case PROG_STEP_VCI:
        return g_strdup(step->value ? "VCI on" : "VCI off");
    case PROG_STEP_VPP:
        return g_strdup(step->value ? "VPP on" : "VPP off");
    case PROG_STEP_RESET:
        return g_strdup("RESET");
    case PROG_STEP_WAIT:
        return g_strdup("WAIT");
    case PROG_STEP_EXPECT_BUSY:
        return g_strdup("# BUSY must be active");
    case PROG_STEP_DELAY:
        return g_strdup_printf("DELAY %u", step->value);
    case PROG_STEP_COMMAND:
        return g_strdup_printf("C %02X", step->value);
    case PROG_STEP_DATA:
        return format_bytes("D", step);
    case PROG_STEP_READ:
        if (has_run)
            return format_bytes("R", step);
        return g_strdup_printf("# read %zu byte%s", step->length, step->length == 1 ? "" : "s");
    case PROG_STEP_COMMENT:
        break;
    }
    g_autofree char *text = lut_text_printable((const char *)step->data);
    return g_strconcat("# ", text, NULL);
}

char *prog_plan_format(const ProgPlan *plan)
{
    GString *text = g_string_new(NULL);
    for (uint32_t i = 0; i < plan->steps->len; i++) {
        g_autofree char *line = prog_step_format(&g_array_index(plan->steps, ProgStep, i), false);
        g_string_append_printf(text, "%s\n", line);
    }
    return g_string_free(text, false);
}

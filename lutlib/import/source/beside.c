/* A command that stands beside its table, as in `Row(0x20, [...])` or `{.command = 0x20, .data = {...}}`. */
#include "import/source/reader.h"

enum {
    FIRST_ROW_COMMAND = 0x20,
    LAST_ROW_COMMAND = 0x2A,
    LUT_COMMAND = 0x32
};

void source_beside_add(Beside *beside, const Value *value, bool is_named)
{
    if (value->kind == VALUE_LIST && value->bytes == NULL) {
        beside->array = value->array;
        beside->array_count++;
    } else if (value->kind == VALUE_NUMBER && (is_named || beside->array_count == 0)) {
        /* A number without a name after an array is most often a length. */
        if (beside->number_count < G_N_ELEMENTS(beside->numbers))
            beside->numbers[beside->number_count] = value->number;
        beside->number_count++;
    }
}

void source_beside_end(const Beside *beside)
{
    LutArray *array = beside->array;
    if (beside->array_count != 1 || beside->number_count > G_N_ELEMENTS(beside->numbers) || array->sent_to_count > 0)
        return;
    size_t count = 0;
    int64_t command = 0;
    for (size_t i = 0; i < beside->number_count; i++) {
        if (beside->numbers[i] != (int64_t)array->elements) {
            command = beside->numbers[i];
            count++;
        }
    }
    /* Any other number is as likely a temperature or a size as a command. */
    if (count == 1 && (command == LUT_COMMAND || (command >= FIRST_ROW_COMMAND && command <= LAST_ROW_COMMAND)))
        array->sent_to[array->sent_to_count++] = (uint8_t)command;
}

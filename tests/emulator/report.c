#include "report.h"

#include <errno.h>
#include <json.h>

static void add_count(json_object *object, const char *key, uint64_t count)
{
    json_object_object_add(object, key, json_object_new_uint64(count));
}

static void add_flag(json_object *object, const char *key, bool flag)
{
    json_object_object_add(object, key, json_object_new_boolean(flag));
}

static json_object *describe_traffic(const EmuCounts *counts, const EmuActivity *from, const EmuActivity *to)
{
    json_object *object = json_object_new_object();
    add_count(object, "transfers", counts->transfers);
    add_count(object, "packets", counts->packets);
    add_count(object, "poll_transfers", counts->poll_transfers);
    add_count(object, "poll_packets", counts->poll_packets);
    add_count(object, "payload_bytes", to->payload_bytes - from->payload_bytes);
    add_count(object, "pin_changes", to->pin_changes - from->pin_changes);
    return object;
}

bool emu_report_write(const EmuDevice *device, const char *path, GError **error)
{
    const EmuWires *wires = device->wires;
    const EmuActivity *opening = wires->opened ? &wires->before_opening : &wires->activity;
    json_object *root = json_object_new_object();
    json_object_object_add(root, "all", describe_traffic(&device->all, &(const EmuActivity){0}, &wires->activity));
    json_object_object_add(root, "after_opening", describe_traffic(&device->after_opening, opening, &wires->activity));
    add_count(root, "submitted", device->submitted);
    add_count(root, "burns", wires->burns);
    add_count(root, "faults_injected", device->faults_injected);
    add_flag(root, "unplugged", device->unplugged);
    add_flag(root, "vpp_ever_on", wires->vpp_ever_on);
    add_flag(root, "vpp_on_at_end", emu_wires_vpp_is_on(wires));
    add_flag(root, "vpp_high_first", wires->vpp_high_first);
    add_count(root, "fastest_read_hertz", wires->fastest_read_hertz);
    add_count(root, "fastest_write_hertz", wires->fastest_write_hertz);
    const bool written = json_object_to_file_ext(path, root, JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED) == 0;
    if (!written)
        g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_FAILED, "%s: cannot write the report: %s", path,
                    g_strerror(errno));
    json_object_put(root);
    return written;
}

#include "testbed.h"

#include "descriptors.h"
#include "usbfs.h"

#include <fcntl.h>
#include <linux/capability.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <unistd.h>

#define SYSFS_DEVICES "/sys/bus/usb/devices"
#define NODES "/dev/bus/usb"
#define NODE_FORMAT NODES "/001/%03u"
/* An attribute that no kernel has. It holds the name of the testbed's folder. */
#define TOKEN "emulated_in"

/* A longer one does not leave room in the path of umockdev's socket. */
enum {
    LONGEST_TMPDIR = 64
};

struct EmuTestbed {
    UMockdevTestbed *umockdev;
    char *root, **environment;
    GPtrArray *devices;
};

static char **extend(char **environment, const char *name, const char *addition)
{
    const char *old = g_environ_getenv(environment, name);
    g_autofree char *value = old != NULL && *old != '\0' ? g_strjoin(":", old, addition, NULL) : g_strdup(addition);
    return g_environ_setenv(environment, name, value, TRUE);
}

/* umockdev complains about each program that ends without closing a node; that is no news here. */
static void log_unless_abrupt_end(const char *domain, GLogLevelFlags level, const char *message, void *data)
{
    if (strstr(message, "open stream") == NULL)
        g_log_default_handler(domain, level, message, data);
}

EmuTestbed *emu_testbed_new(const char *preload)
{
    EmuTestbed *testbed = g_new0(EmuTestbed, 1);
    char **environment = g_get_environ();
    const char *folder = g_getenv("TMPDIR");
    if (folder != NULL && (strlen(folder) > LONGEST_TMPDIR || !g_path_is_absolute(folder) || access(folder, W_OK) != 0))
        g_setenv("TMPDIR", "/tmp", TRUE);
    g_log_set_default_handler(log_unless_abrupt_end, NULL);
    /* The preload sleeps for no time after each ioctl, which takes as long as the slack. Children inherit this. */
    prctl(PR_SET_TIMERSLACK, 1UL);

    testbed->umockdev = umockdev_testbed_new();
    testbed->root = umockdev_testbed_get_root_dir(testbed->umockdev);
    testbed->devices = g_ptr_array_new();
    environment = g_environ_setenv(environment, "UMOCKDEV_DIR", testbed->root, TRUE);
    environment = extend(environment, "LD_PRELOAD", preload);
    /* A program built with gcc's ASan would refuse to start behind the preload. */
    testbed->environment = extend(environment, "ASAN_OPTIONS", "verify_asan_link_order=0");
    return testbed;
}

void emu_testbed_free(EmuTestbed *testbed)
{
    for (guint i = 0; i < testbed->devices->len; i++) {
        const EmuDevice *device = testbed->devices->pdata[i];
        g_autofree char *node = g_strdup_printf(NODE_FORMAT, device->address);
        umockdev_testbed_detach_ioctl(testbed->umockdev, node, NULL);
    }
    g_object_unref(testbed->umockdev);
    g_ptr_array_unref(testbed->devices);
    g_strfreev(testbed->environment);
    g_free(testbed->root);
    g_free(testbed);
}

char **emu_testbed_environment(const EmuTestbed *testbed)
{
    return testbed->environment;
}

static void add_binary(GString *text, const char *attribute, const void *bytes, size_t length)
{
    g_string_append_printf(text, "H: %s=", attribute);
    for (size_t i = 0; i < length; i++)
        g_string_append_printf(text, "%02X", ((const uint8_t *)bytes)[i]);
    g_string_append_c(text, '\n');
}

static char *describe(const EmuTestbed *testbed, const EmuDevice *device, const char *node)
{
    const EmuModel *model = device->model;
    g_autoptr(GByteArray) descriptors = emu_descriptors(model);
    GString *text = g_string_new(NULL);
    g_string_printf(text,
                    "P: /devices/emulated/1-%u\nN: %s\nE: SUBSYSTEM=usb\nE: DEVTYPE=usb_device\nE: DEVNAME=%s\n"
                    "A: busnum=1\\n\nA: devnum=%u\\n\nA: speed=%d\\n\nA: bConfigurationValue=1\\n\n"
                    "A: idVendor=%04x\\n\nA: idProduct=%04x\\n\n",
                    device->address, node + strlen("/dev/"), node, device->address, model->high_speed ? 480 : 12,
                    model->vendor_id, model->product_id);
    add_binary(text, "descriptors", descriptors->data, descriptors->len);
    add_binary(text, TOKEN, testbed->root, strlen(testbed->root));
    if (model->has_serial) {
        g_autofree char *line = g_strconcat(device->serial, "\n", NULL);
        add_binary(text, "serial", line, strlen(line));
    }
    return g_string_free(text, FALSE);
}

/* Root ignores a file's mode, so the programs that we start give up that privilege. The proof shows if it worked. */
static void deny_access(const char *path)
{
    chmod(path, 0);
    prctl(PR_CAPBSET_DROP, (unsigned long)CAP_DAC_OVERRIDE);
}

/* Where /sys is not mounted, as in a bare chroot, umockdev tries to announce the device and complains that it cannot.
 * Nothing listens, and standard error belongs to the command. Real failures come through `error`. */
static bool add_device(EmuTestbed *testbed, const char *description, GError **error)
{
    const int saved = dup(STDERR_FILENO), sink = open("/dev/null", O_WRONLY);
    const bool is_muted = saved >= 0 && sink >= 0 && dup2(sink, STDERR_FILENO) >= 0;
    const bool added = umockdev_testbed_add_from_string(testbed->umockdev, description, error);
    if (is_muted)
        dup2(saved, STDERR_FILENO);
    if (saved >= 0)
        close(saved);
    if (sink >= 0)
        close(sink);
    return added;
}

bool emu_testbed_plug(EmuTestbed *testbed, EmuDevice *device, GError **error)
{
    g_autofree char *node = g_strdup_printf(NODE_FORMAT, device->address);
    g_autofree char *description = describe(testbed, device, node);
    if (!add_device(testbed, description, error))
        return false;
    /* For a node without contents umockdev makes a link to a terminal, which would never poll as libusb expects. */
    g_autofree char *path = g_strconcat(testbed->root, node, NULL);
    unlink(path);
    if (!g_file_set_contents_full(path, "", 0, G_FILE_SET_CONTENTS_NONE, 0600, error))
        return false;
    g_autofree char *real_path = realpath(path, NULL);
    device->node = g_strdup(real_path);
    if (device->faults.no_permission)
        deny_access(path);

    UMockdevIoctlBase *handler = emu_usbfs_new(device);
    const bool attached = umockdev_testbed_attach_ioctl(testbed->umockdev, node, handler, error);
    g_object_unref(handler);
    if (attached)
        g_ptr_array_add(testbed->devices, device);
    return attached;
}

static unsigned count_entries(const char *path)
{
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    unsigned count = 0;
    while (folder != NULL && g_dir_read_name(folder) != NULL)
        count++;
    return count;
}

int emu_look_around(void)
{
    /* Nothing else is touched until this shows that the files are not the machine's. */
    g_autofree char *token = NULL;
    if (!g_file_get_contents(SYSFS_DEVICES "/1-2/" TOKEN, &token, NULL, NULL))
        return EXIT_FAILURE;
    const int node = open(NODES "/001/002", O_RDWR);
    printf("%s %u 1/%u %u %d", token, count_entries(SYSFS_DEVICES), count_entries(NODES), count_entries(NODES "/001"),
           node >= 0);
    if (node >= 0)
        close(node);
    return EXIT_SUCCESS;
}

bool emu_testbed_prove(const EmuTestbed *testbed, GError **error)
{
    g_autofree char *self = g_file_read_link("/proc/self/exe", error);
    char *arguments[] = {self, EMU_LOOK_AROUND, NULL};
    g_autofree char *seen = NULL;
    if (self == NULL ||
        !g_spawn_sync(NULL, arguments, testbed->environment, G_SPAWN_DEFAULT, NULL, NULL, &seen, NULL, NULL, error))
        return false;
    const EmuDevice *first = testbed->devices->pdata[0];
    const guint count = testbed->devices->len;
    g_autofree char *devices = g_strdup_printf("%s %u 1/1 %u ", testbed->root, count, count);
    const char *problem = NULL;
    if (!g_str_has_prefix(seen, devices))
        problem = "umockdev's preload is not active, so a program would see the real USB bus";
    else if (g_str_has_suffix(seen, "1") == first->faults.no_permission)
        problem = "the permissions of the emulated bridge cannot be set as asked";
    if (problem != NULL)
        g_set_error(error, G_SPAWN_ERROR, G_SPAWN_ERROR_FAILED, "%s; the command was not run", problem);
    return problem == NULL;
}

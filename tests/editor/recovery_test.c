#include "project/templates.h"
#include "support/support.h"
#include "window/recovery.h"

#include <criterion/criterion.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>
#include <utime.h>

static LutProject *project;

static void set_up(void)
{
    test_enter_scratch();
    g_autoptr(LutChip) chip = lut_chip_find("ssd1680", NULL);
    project = lut_template_open(chip, "temperatures", NULL);
}

static void tear_down(void)
{
    lut_project_free(project);
}

TestSuite(recovery, .init = set_up, .fini = tear_down);

static EdRecovery *keep(char *path)
{
    EdRecovery *recovery = ed_recovery_new(&(EdOrigin){.path = path, .digest = "1234"}, NULL);
    cr_assert_not_null(recovery);
    cr_assert(ed_recovery_write(recovery, project, NULL));
    return recovery;
}

static void abandon(char *path, time_t time)
{
    g_autoptr(EdRecovery) recovery = keep(path);
    cr_assert_eq(utime(ed_recovery_get_copy(recovery), &(struct utimbuf){time, time}), 0);
}

Test(recovery, the_work_of_a_killed_editor_comes_back_with_its_path)
{
    char path[] = "/panels/ 100% caf\xE9\n[a]=b.lut.json";
    const pid_t child = fork();
    if (child == 0) {
        ed_recovery_write(ed_recovery_new(&(EdOrigin){.path = path, .digest = "1234"}, NULL), project, NULL);
        (void)raise(SIGKILL);
    }
    cr_assert_eq(waitpid(child, NULL, 0), child);

    g_autoptr(EdRecovery) found = ed_recovery_claim(NULL);
    cr_assert_not_null(found);
    cr_expect_str_eq(ed_recovery_get_origin(found)->path, path);
    cr_expect_str_eq(ed_recovery_get_origin(found)->digest, "1234");
    cr_expect_null(ed_recovery_get_origin(found)->stem);
    g_autoptr(LutProject) recovered = lut_project_load(ed_recovery_get_copy(found), NULL, NULL);
    cr_expect(lut_project_equal(recovered, project));
}

Test(recovery, a_copy_has_one_owner_at_a_time)
{
    EdRecovery *owner = keep("/a");
    cr_expect_null(ed_recovery_claim(NULL));
    ed_recovery_free(owner);
    g_autoptr(EdRecovery) heir = ed_recovery_claim(NULL);
    cr_expect_not_null(heir);
    cr_expect_null(ed_recovery_claim(NULL));
}

Test(recovery, discarding_leaves_no_file)
{
    ed_recovery_discard(keep("/a"));
    g_autofree char *copies = g_build_filename(g_get_user_state_dir(), "epdlut", "recovery", NULL);
    cr_expect_eq(g_rmdir(copies), 0);
}

Test(recovery, the_wanted_file_comes_first_and_then_the_newest)
{
    abandon("/old", 1000);
    abandon("/new", 3000);
    abandon("/middle", 2000);
    static const char *const order[] = {"/old", "/new", "/middle"};
    for (size_t i = 0; i < G_N_ELEMENTS(order); i++) {
        EdRecovery *found = ed_recovery_claim("/old");
        cr_assert_not_null(found);
        cr_expect_str_eq(ed_recovery_get_origin(found)->path, order[i]);
        ed_recovery_discard(found);
    }
    cr_expect_null(ed_recovery_claim("/old"));
}

Test(recovery, an_editor_that_wrote_no_copy_leaves_nothing_to_offer)
{
    ed_recovery_free(ed_recovery_new(&(EdOrigin){.stem = "panel"}, NULL));
    cr_expect_null(ed_recovery_claim(NULL));
}

Test(recovery, a_state_folder_that_cannot_be_made_is_named)
{
    g_autofree char *obstacle = g_build_filename(g_get_user_state_dir(), "epdlut", NULL);
    cr_assert_eq(g_mkdir_with_parents(g_get_user_state_dir(), 0700), 0);
    cr_assert(g_file_set_contents(obstacle, "", 0, NULL));
    g_autoptr(GError) error = NULL;
    cr_assert_null(ed_recovery_new(&(EdOrigin){0}, &error));
    cr_expect(g_str_has_prefix(error->message, obstacle));
}

Test(recovery, a_file_has_changed_only_if_it_holds_other_bytes)
{
    char path[] = "panel.lut.json";
    /* From `printf abc | sha256sum`. */
    const EdOrigin origin = {path, "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad", NULL};
    cr_expect_not(ed_origin_has_changed(&origin));
    cr_assert(g_file_set_contents(path, "abc", -1, NULL));
    cr_expect_not(ed_origin_has_changed(&origin));
    cr_assert(g_file_set_contents(path, "abd", -1, NULL));
    cr_expect(ed_origin_has_changed(&origin));
}

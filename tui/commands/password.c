/* The program password and the keypad's. */
#include <string.h>

#include "protocol/services/settings.h"
#include "target_runtime/panel/editor.h"
#include "tui/commands/handlers.h"

static bool show(struct call *call)
{
    struct panel_settings panel;
    bool is_locked = false;
    if (!read_is_locked(&call->device->client, &is_locked, call->error) ||
        !read_settings(&call->device->client, &panel, call->error))
        return false;
    say(call, "program:   %s", is_locked ? "set" : "none");
    say(call, "keypad:    %s", panel.has_password ? "set" : "none");
    put_boolean(call->json, "program", is_locked);
    put_boolean(call->json, "keypad", panel.has_password);
    return true;
}

/* `stand_in` will do if no new one is given. It may be NULL. */
static bool read_new(struct call *call, const struct secret *stand_in, struct secret *password)
{
    struct secrets *secrets = &call->session->secrets;
    if (!secrets->has_read_fresh &&
        !secret_read(call->options->new_password_file, NEW_PASSWORD_VARIABLE, &secrets->fresh,
                     call->error))
        return false;
    secrets->has_read_fresh = true;
    *password = secrets->fresh.text[0] || !stand_in ? secrets->fresh : *stand_in;
    return password->text[0] ||
           FAIL_INPUT(call->error, "there is no new password; set " NEW_PASSWORD_VARIABLE
                                   " or give --new-password-file, or on the Device screen press n");
}

static bool set_program(struct call *call)
{
    struct client *client = &call->device->client;
    struct device_setup setup;
    struct secret password;
    bool is_locked = false;
    if (!read_is_locked(client, &is_locked, call->error) ||
        !read_setup(client, &setup, call->error) ||
        !read_new(call, is_locked ? NULL : &client->authenticator.password, &password) ||
        !send_password(client, &password, call->error))
        return false;
    confirm(call, "the password is set; only erasing the program clears a forgotten one");
    if (!setup.access.refuses_standard_writes)
        confirm(call, "any Modbus master can still write flags and parameters; 'config "
                      "modbus-writes off' ends that");
    return true;
}

static bool clear_program(struct call *call)
{
    if (!send_password(&call->device->client, &(struct secret){""}, call->error))
        return false;
    confirm(call, "the device has no program password");
    return true;
}

static bool send_keypad(struct call *call, const char *characters)
{
    if (!send_setting(&call->device->client, PLC_SETTING_PASSWORD, characters,
                      strlen(PLC_BLANK_PASSWORD), call->error))
        return false;
    confirm(call, "the keypad has %s password", characters[0] ? "a new" : "no");
    return true;
}

static bool set_keypad(struct call *call)
{
    char characters[] = PLC_BLANK_PASSWORD;
    struct secret password;
    if (!read_new(call, NULL, &password))
        return false;
    const size_t size = strspn(password.text, DIGITS);
    if (password.text[size] || size > strlen(characters))
        return FAIL_INPUT(call->error, "the keypad can enter only 1 to 4 digits; choose those");
    memcpy(characters, password.text, size);
    return send_keypad(call, characters);
}

static bool clear_keypad(struct call *call)
{
    return send_keypad(call, (const char[sizeof PLC_BLANK_PASSWORD]){0});
}

static bool erase(struct call *call)
{
    if (!call->options->force)
        return FAIL(call->error, ERROR_REFUSED,
                    "this erases the program and the previous one for good, with their retentive "
                    "values, to clear both passwords; add --force");
    if (!call_require(call, NEEDS_STATE))
        return false;
    if (call->device->state.is_running)
        return FAIL(call->error, ERROR_REFUSED,
                    "the device is running; stop it at its keypad, or hold a key at power-up");
    if (!send_command(&call->device->client, PLC_SERVICE_ERASE, call->error))
        return false;
    confirm(call, "the device has no program and no passwords");
    return true;
}

bool run_password(struct call *call)
{
    static const struct {
        const char *words;
        bool (*run)(struct call *call);
    } forms[] = {{"", show},
                 {"set", set_program},
                 {"clear", clear_program},
                 {"keypad set", set_keypad},
                 {"keypad clear", clear_keypad},
                 {"erase", erase}};
    struct word words = {""};
    for (size_t i = 0; i < call->argument_count; i++)
        words = word_of("%s%s%s", words.text, i > 0 ? " " : "", argument(call, i));
    for (size_t i = 0; i < PLC_COUNT(forms); i++) {
        if (!same_name(words.text, forms[i].words))
            continue;
        if (!call_require(call, NEEDS_LINK) || !forms[i].run(call))
            return false;
        if (i > 0 && call->options->rules.dry_run && !call->options->quiet)
            warn(call, "dry run: password changed nothing");
        return true;
    }
    /* The words are not repeated, since one may be a password. */
    return FAIL_INPUT(call->error,
                      "write 'password [keypad] set', 'password [keypad] clear' or 'password "
                      "erase'; the password itself goes in " NEW_PASSWORD_VARIABLE
                      " or --new-password-file, never on a command line");
}

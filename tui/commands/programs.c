/* Moving and comparing whole programs. */
#include <string.h>
#include <unistd.h>

#include "codec/image/container.h"
#include "codec/text/file.h"
#include "model/analysis/compare.h"
#include "model/analysis/cross_reference.h"
#include "protocol/device/capabilities.h"
#include "protocol/services/settings.h"
#include "tui/commands/handlers.h"

/* PLC vendors use the two words the other way round, so every refusal spells them out. */
static bool fail_with_directions(struct error *error)
{
    if (error->kind == ERROR_LINK)
        return false;
    return FAIL(error, error->kind, "%s ('upload' is file to device; 'download' is device to file)",
                error->message);
}

static bool with_unit_in_name(struct call *call, bool (*run)(struct call *call))
{
    const struct command_word *given = call->arguments;
    const char *mark = strstr(given->text, UNIT_MARK);
    if (!mark)
        return run(call);
    struct text path = {0};
    text_print(&path, "%.*s%u%s", (int)(mark - given->text), given->text, call->options->unit,
               mark + strlen(UNIT_MARK));
    const struct command_word own = {path.data, true};
    call->arguments = &own;
    const bool done = run(call);
    call->arguments = given;
    text_free(&path);
    return done;
}

static const char *or_none(const char *text)
{
    return text[0] ? text : "none";
}

static void warn_of_missing_terminals(const struct call *call, const struct program *program,
                                      const struct identity *identity)
{
    const uint16_t counts[] = {
        [PLC_AREA_INPUTS] = identity->terminals.inputs,
        [PLC_AREA_OUTPUTS] = identity->terminals.outputs,
        [PLC_AREA_ANALOG_INPUTS] = identity->terminals.analog_inputs,
        [PLC_AREA_ANALOG_OUTPUTS] = identity->terminals.analog_outputs,
    };
    struct text missing = {0};
    for (size_t i = 0; i < program->model->area_count; i++) {
        const struct area *area = &program->model->areas[i];
        if (area->role >= PLC_COUNT(counts))
            continue;
        bool *used = terminals_in_use(program, area);
        for (unsigned index = counts[area->role]; index < area_size(area); index++) {
            if (used[index])
                text_list(&missing, terminal_name(area, index).text);
        }
        free(used);
    }
    if (missing.size > 0)
        warn(call,
             "warning: the device (%s) has no %s; such an input reads 0, and such an output drives "
             "nothing",
             identity->name.text, missing.data);
    text_free(&missing);
}

/* Such a pin is fast on the vendor's controller without being asked, so it is not refused. */
static void warn_of_slow_counting(const struct call *call, const struct program *program,
                                  const struct identity *identity)
{
    for (size_t i = 0; i < program->fast_pin_count; i++) {
        const struct fast_pin *fast = &program->fast_pins[i];
        const struct signal *input = &fast->block->pins[fast->pin].source;
        if (!plc_can_count(identity->fast_inputs, input->index, fast->mode))
            warn(call,
                 "warning: the device (%s) has no counter on %s, so %s sees one edge a scan at "
                 "most; 'fast = no' accepts that",
                 identity->name.text, terminal_name(input->area, input->index).text,
                 block_label(fast->block).text);
    }
}

/* In runs, since a ladder's tables are long. */
static void list_retentive_devices(const struct program *program, const struct area *area,
                                   struct text *list)
{
    bool *used = terminals_in_use(program, area);
    for (unsigned first = 0, end = 0; first < area_size(area); first = end + 1) {
        for (end = first; end < area_size(area) && used[end];)
            end++;
        list_terminal_run(list, area, (struct terminal_run){first, end});
    }
    free(used);
}

static void list_retentive(const struct program *program, struct text *list)
{
    for (size_t i = 0; i < program->block_count; i++) {
        if (program->blocks[i].is_retentive)
            text_list(list, block_label(&program->blocks[i]).text);
    }
    for (size_t i = 0; i < program->model->area_count; i++) {
        if (program->model->areas[i].traits & AREA_IS_RETAINED)
            list_retentive_devices(program, &program->model->areas[i], list);
    }
    for (const struct special_flags *flags = program->dialect->specials;
         flags->prefix && !program->model->retains_nothing; flags++) {
        const struct area *area = area_named(program->model, flags->prefix);
        bool *used = terminals_in_use(program, area);
        for (unsigned index = flags->first_index; index < flags->first_index + flags->count;
             index++) {
            if (used[index] && flags->role == PLC_AREA_RETAINED)
                text_list(list, terminal_name(area, index).text);
        }
        free(used);
    }
}

static void warn_of_fresh_start(const struct call *call, const struct program *program)
{
    const struct state *state = &call->device->state;
    struct text retentive = {0};
    list_retentive(program, &retentive);
    if (state->has_program && retentive.size > 0)
        warn(call,
             "the upload clears the retentive values for good; note any that you need first: %s",
             retentive.data);
    if (state->force_count > 0)
        warn(call, "the upload releases %s", count_of(state->force_count, "force").text);
    text_free(&retentive);
}

static void list_device_changes(const struct call *call)
{
    const struct unpacked *held = call->device->program;
    struct differences changes = compare_programs(&held->original->program, program_of(held));
    json_t *list = put_array(call->json, "device_changes");
    if (changes.count > 0)
        warn(call,
             "the upload replaces these changes made on the device; 'rollback' brings them back:");
    for (size_t i = 0; i < changes.count; i++) {
        const struct difference *change = &changes.items[i];
        json_t *json = append_object(list);
        warn(call, "  %s: %s, changed from %s", change->subject, change->right, change->left);
        put_string(json, "subject", change->subject);
        put_string(json, "uploaded", change->left);
        put_string(json, "device", change->right);
    }
    differences_free(&changes);
}

/* Only a device with changes has to be read for this. False if the link fails. */
static bool compare_with_device(struct call *call, const struct source *source,
                                const struct image *image, bool *is_same)
{
    struct device *device = call->device;
    *is_same = device->state.has_program && device->state.image_hash == image_hash(&image->view);
    if (device->state.edit_count == 0)
        return true;
    const bool was_read = device_read_program(device, call->error);
    if (!was_read && (call->error->kind == ERROR_LINK || client_is_cancelled(&device->client)))
        return false;
    *is_same = was_read && text_equal(&source->bytes, &device->program->current->bytes);
    if (!*is_same && was_read && device->program->is_understood)
        list_device_changes(call);
    else if (!*is_same)
        warn(call, "the upload replaces %s made on the device; 'rollback' undoes it",
             count_of(device->state.edit_count, "change").text);
    return true;
}

static void report_upload(const struct call *call, const struct source *source,
                          const struct image *image, bool was_sent)
{
    const struct state *state = &call->device->state;
    const bool is_dry = call->options->rules.dry_run;
    const char *sent = is_dry ? "would be sent" : "verified";
    say(call, "upload, file to device: %s -> %s: %s, %u bytes, %s", argument(call, 0),
        call->device->client.link->name, size_of_program(&source->program).text, image->view.size,
        was_sent ? sent : "already there, so nothing was written");
    if (!is_dry)
        say(call, "%s",
            state->is_running ? "the device is in RUN"
                              : "the device is in STOP, not running; start it with 'run'");
    put_string(call->json, "direction", "file to device");
    put_string(call->json, "file", argument(call, 0));
    put_integer(call->json, "blocks", (int64_t)source->program.block_count);
    put_integer(call->json, "image_bytes", image->view.size);
    put_boolean(call->json, "written", was_sent && !is_dry);
    put_boolean(call->json, "changed", was_sent);
    put_string(call->json, "state", state_name(state));
}

static bool upload(struct call *call, const struct source *source, const struct image *image)
{
    bool is_same = false;
    if (!call_require(call, NEEDS_STATE) || !compare_with_device(call, source, image, &is_same))
        return false;
    struct device *device = call->device;
    if (!is_same) {
        struct identity identity;
        if (!read_identity(&device->client, &identity, call->error) ||
            !device_can_run(&device->client, &identity, &source->program, &image->view,
                            call->error))
            return false;
        const bool is_online = call->options->online && device->state.has_program;
        if (!is_online)
            warn_of_fresh_start(call, &source->program);
        if (device->state.is_running && !call->options->stop && !is_online)
            return FAIL(call->error, ERROR_REFUSED,
                        "the device is running a different program; add --stop to stop it, load %s "
                        "and run again, or --online to swap them between two scans",
                        argument(call, 0));
        warn_of_missing_terminals(call, &source->program, &identity);
        warn_of_slow_counting(call, &source->program, &identity);
        const enum plc_upload_mode mode =
            call->options->stop ? PLC_UPLOAD_RESTART : PLC_UPLOAD_REFUSE;
        if (!(is_online ? upload_online(call, &source->program, image, &identity)
                        : device_upload(device, image, mode, call->error)))
            return false;
    }
    report_upload(call, source, image, !is_same);
    warn_of_unset_clock(call);
    return true;
}

static bool upload_file(struct call *call)
{
    struct source *source = source_load(argument(call, 0), call->error);
    if (!source)
        return fail_with_directions(call->error);
    struct image image = {0};
    const bool done =
        session_report_findings(call->session, argument(call, 0), source, call->error) &&
        compile(source, &image, call->error) &&
        (upload(call, source, &image) || fail_with_directions(call->error));
    text_free(&image.bytes);
    source_free(source);
    return done;
}

bool run_upload(struct call *call)
{
    return with_unit_in_name(call, upload_file);
}

bool may_write(const struct call *call, const char *path, const char *content)
{
    return is_no_project(path, call->error) &&
           (call->options->force || access(path, F_OK) != 0 ||
            FAIL(call->error, ERROR_REFUSED,
                 "%s exists; add --force to replace it with %s, or choose another name", path,
                 content));
}

void print_source(const struct call *call, const struct source *source)
{
    const struct console *console = &call->session->console;
    json_object_set_new(call->json, "text", json_string(text_string(&source->document.text)));
    if (!call->options->json)
        console->write(console->observer.context, CHANNEL_FILE, &source->bytes);
}

static bool download(struct call *call)
{
    const char *path = argument(call, 0);
    const char *content = "the device's program";
    const bool to_output = strcmp(path, "-") == 0;
    if ((!to_output && !may_write(call, path, content)) || !call_require(call, NEEDS_SOURCE) ||
        !may_read_program(&call->device->client, call->error))
        return fail_with_directions(call->error);

    const struct source *source = call->device->program->current;
    const bool is_dry = call->options->rules.dry_run;
    put_string(call->json, "direction", "device to file");
    if (to_output) {
        print_source(call, source);
        return true;
    }
    /* Again, since reading can take a minute. */
    if (!may_write(call, path, content) ||
        (!is_dry && !file_write(path, &source->bytes, call->error)))
        return false;
    say(call, "download, device to file: %s -> %s: %zu bytes%s", call->device->client.link->name,
        path, source->bytes.size, is_dry ? ", would be written" : "");
    put_string(call->json, "file", path);
    put_integer(call->json, "bytes", (int64_t)source->bytes.size);
    put_boolean(call->json, "written", !is_dry);
    return true;
}

bool run_download(struct call *call)
{
    return with_unit_in_name(call, download);
}

static bool report_differences(struct call *call, const struct source *file)
{
    struct differences differences = compare_programs(&file->program, call->program);
    const size_t count = differences.count;
    const bool is_same_text = text_equal(&file->bytes, &call->device->program->current->bytes);
    put_boolean(call->json, "same", count == 0);
    put_boolean(call->json, "same_text", is_same_text);
    json_t *list = put_array(call->json, "differences");
    for (size_t i = 0; i < count; i++) {
        const struct difference *difference = &differences.items[i];
        json_t *json = append_object(list);
        say(call, "%s: %s in the file, %s on the device", difference->subject,
            or_none(difference->left), or_none(difference->right));
        put_string(json, "subject", difference->subject);
        put_string(json, "file", difference->left[0] ? difference->left : NULL);
        put_string(json, "device", difference->right[0] ? difference->right : NULL);
    }
    differences_free(&differences);
    if (count > 0)
        return FAIL(call->error, ERROR_DIFFERENT, "%s between %s and the device",
                    count_of(count, "difference").text, argument(call, 0));
    confirm(call, "the device holds the same program as %s%s", argument(call, 0),
            is_same_text ? "" : ", apart from comments or layout");
    return true;
}

static bool diff(struct call *call)
{
    struct source *file = source_load(argument(call, 0), call->error);
    const bool is_same =
        file &&
        (source_is_sound(file) ||
         session_report_findings(call->session, argument(call, 0), file, call->error)) &&
        call_require(call, NEEDS_NAMES) && report_differences(call, file);
    source_free(file);
    return is_same;
}

bool run_diff(struct call *call)
{
    return with_unit_in_name(call, diff);
}

bool run_rollback(struct call *call)
{
    const struct state *state = &call->device->state;
    if (!state->has_previous)
        return REFUSE(call->error, PLC_NO_PREVIOUS);
    if (!send_order(&call->device->client, PLC_SERVICE_ROLL_BACK, call->error))
        return false;
    warn(call,
         "the previous program %s afresh in %s, without forces or retentive values; 'rollback' "
         "again swaps back",
         call->options->rules.dry_run ? "would start" : "is back, and starts", state_name(state));
    return true;
}

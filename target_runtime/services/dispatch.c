#include "target_runtime/services/dispatch.h"

#include <string.h>

#include "target_runtime/base/crc.h"
#include "target_runtime/base/utf8.h"
#include "target_runtime/engine/clock.h"
#include "target_runtime/engine/edits.h"
#include "target_runtime/engine/events.h"
#include "target_runtime/engine/fast_io.h"
#include "target_runtime/engine/terminals.h"
#include "target_runtime/engine/ties.h"
#include "target_runtime/ladder/functions.h"
#include "target_runtime/scan/online.h"
#include "target_runtime/services/authentication.h"
#include "target_runtime/services/maintenance.h"
#include "target_runtime/version.h"

static void write_text(struct plc_writer *reply, const char *text)
{
    plc_write8(reply, (uint32_t)strlen(text));
    plc_write_bytes(reply, text, strlen(text));
}

static enum plc_status answer_identify(struct plc *plc, struct plc_reader *body,
                                       struct plc_writer *reply)
{
    const struct plc_port *port = plc->engine.port;
    plc_write8(reply, PLC_PROTOCOL_VERSION);
    plc_write8(reply, PLC_IMAGE_VERSION);
    plc_write16(reply, PLC_FEATURE_ONLINE_CHANGE | PLC_FEATURE_EVENTS | PLC_FEATURE_PASSWORD |
                           PLC_FEATURE_SETUP | PLC_FEATURE_VARIABLES |
                           (PLC_HAS_NETWORK ? PLC_FEATURE_NETWORK : 0U) |
                           (PLC_HAS_WINDOWS ? PLC_FEATURE_WINDOWS : 0U) |
                           (PLC_HAS_LADDER ? PLC_FEATURE_LADDER | PLC_FEATURE_LADDER_2 : 0U) |
                           (port->send_pwm ? PLC_FEATURE_PWM : 0U) |
                           (port->drive_input ? PLC_FEATURE_VIRTUAL_INPUTS : 0U) |
                           (port->read_clock ? PLC_FEATURE_BATTERY_CLOCK : 0U));
    plc_write32(reply, port->regions[PLC_REGION_SLOT_A].size);
    plc_write32(reply, port->memory_size);
    plc_write16(reply, port->terminals.inputs);
    plc_write16(reply, port->terminals.outputs);
    plc_write16(reply, port->terminals.analog_inputs);
    plc_write16(reply, port->terminals.analog_outputs);
    for (unsigned first = 0; first < PLC_OPCODE_COUNT; first += 8) {
        uint32_t known = 0;
        for (unsigned i = 0; i < 8; i++)
            known |= (plc_instruction_words((uint16_t)(first + i)) > 0 ? 1U : 0U) << i;
        plc_write8(reply, known);
    }
    write_text(reply, port->name);
    write_text(reply, PLC_VERSION);
    plc_write32(reply, port->fast_inputs);
    plc_write32(reply, port->fast_outputs);
    plc_write32(reply, port->regions[PLC_REGION_LOG].size);
    return PLC_OK;
}

static enum plc_status answer_status(struct plc *plc, struct plc_reader *body,
                                     struct plc_writer *reply)
{
    const struct plc_engine *engine = &plc->engine;
    const bool loaded = plc_has_program(engine);
    plc_write8(reply, (loaded ? PLC_STATE_HAS_PROGRAM : 0U) |
                          (engine->running ? PLC_STATE_RUNNING : 0U) |
                          (plc_lacks_time(engine) ? PLC_STATE_LACKS_TIME : 0U) |
                          (plc_store_has_previous(&engine->store) ? PLC_STATE_HAS_PREVIOUS : 0U));
    plc_write8(reply, engine->fault);
    plc_write16(reply, engine->force_count);
    plc_write32(reply, engine->image.size);
    plc_write32(reply, engine->image.crc);
    for (unsigned i = 0; i < 8; i++)
        plc_write8(reply, loaded ? engine->image.bytes[PLC_HEADER_HASH + i] : 0);
    plc_write16(reply, engine->edits.count);
    plc_write32(reply, engine->edits.digest);
    plc_write32(reply, engine->scan_us);
    plc_write32(reply, engine->worst_scan_us);
    return PLC_OK;
}

static void write_row(struct plc_writer *reply, const uint16_t cells[PLC_COLUMNS])
{
    unsigned end = PLC_COLUMNS;
    while (end > 0 && cells[end - 1] == ' ')
        end--;
    for (unsigned column = 0; column < end; column++) {
        if (cells[column] != PLC_CELL_COVERED)
            plc_write_utf8(reply, cells[column]);
    }
    plc_write8(reply, '\n');
}

static enum plc_status answer_screen(struct plc *plc, struct plc_reader *body,
                                     struct plc_writer *reply)
{
    struct plc_grid grid;
    plc_panel_draw(&plc->panel, &grid);
    plc_write8(reply, grid.has_cursor ? grid.cursor_row * PLC_COLUMNS + grid.cursor_column
                                      : PLC_NO_CURSOR);
    for (unsigned row = 0; row < PLC_ROWS; row++) {
        uint8_t text[3 * PLC_COLUMNS + 1];
        struct plc_writer spelled = plc_writer_of(text, sizeof text);
        write_row(&spelled, grid.cells[row]);
        if (body->left >= sizeof(uint32_t) &&
            plc_read32(body) == plc_crc32(0, text, spelled.size - 1))
            plc_write8(reply, PLC_SAME_ROW);
        else
            plc_write_bytes(reply, text, spelled.size);
    }
    plc_write8(reply, grid.backlight | (grid.buzzes ? PLC_BUZZES : 0U) |
                          PLC_CONTRAST_STEP * grid.contrast);
    return PLC_OK;
}

/* A retry has not read the keys, and they are no CRC. */
static enum plc_status answer_press(struct plc *plc, struct plc_reader *body,
                                    struct plc_writer *reply)
{
    struct plc_reader nothing = {0};
    return answer_screen(plc, &nothing, reply);
}

static struct plc_ref read_ref(struct plc_reader *body)
{
    const uint16_t address = plc_read16(body);
    return (struct plc_ref){address, plc_read8(body)};
}

/* All runs come from between the same two scans. Bits travel eight to a byte. */
static enum plc_status answer_memory(struct plc *plc, struct plc_reader *body,
                                     struct plc_writer *reply)
{
    for (unsigned runs = plc_read8(body); runs > 0; runs--) {
        const struct plc_ref first = read_ref(body);
        const uint32_t count = plc_read8(body);
        const struct plc_image *image = &plc->engine.image;
        const uint8_t stored = plc_is_packed(first.type) ? PLC_U8 : first.type;
        const uint32_t each = plc_is_packed(first.type) ? plc_size_of_any(first.type) : 1;
        /* Spare areas that the device has no room for read as 0. */
        if (!plc_image_contains(image, first.address, stored, count * each) &&
            !(PLC_HAS_LADDER && image->ladder && first.type < PLC_TYPE_COUNT))
            return PLC_BAD_REQUEST;
        const uint32_t size = count * plc_size_of_any(first.type);
        uint32_t bits = 0;
        for (uint32_t i = 0; i < size; i++) {
            const uint32_t byte =
                first.address + i < image->reach ? plc->engine.memory[first.address + i] : 0;
            bits |= (byte & 1) << i % 8;
            if (first.type == PLC_BIT && i % 8 < 7 && i + 1 < size)
                continue;
            plc_write8(reply, first.type == PLC_BIT ? bits : byte);
            bits = 0;
        }
    }
    return PLC_OK;
}

static enum plc_status answer_image(struct plc *plc, struct plc_reader *body,
                                    struct plc_writer *reply)
{
    const struct plc_image *image = &plc->engine.image;
    const uint32_t offset = plc_read32(body);
    const uint32_t size = plc_read8(body);
    if (offset > image->size || size > image->size - offset)
        return PLC_BAD_REQUEST;
    plc_write_bytes(reply, image->bytes + offset, size);
    return PLC_OK;
}

static enum plc_status answer_edit(struct plc *plc, struct plc_reader *body,
                                   struct plc_writer *reply)
{
    struct plc_record edit;
    if (plc_edit_from(&plc->engine, plc_read32(body), &edit)) {
        plc_write16(reply, edit.id.key);
        plc_write_bytes(reply, edit.data.at, edit.data.left);
    }
    return PLC_OK;
}

static enum plc_status answer_forces(struct plc *plc, struct plc_reader *body,
                                     struct plc_writer *reply)
{
    plc_write8(reply, plc->engine.force_count);
    for (unsigned i = 0; i < plc->engine.force_count; i++) {
        const struct plc_force *force = &plc->engine.forces[i];
        plc_write16(reply, force->terminal.address);
        plc_write8(reply, force->terminal.type);
        plc_write32(reply, (uint32_t)force->value);
    }
    return PLC_OK;
}

static enum plc_status answer_clock(struct plc *plc, struct plc_reader *body,
                                    struct plc_writer *reply)
{
    const struct plc_clock *clock = &plc->engine.clock;
    plc_write8(reply, (clock->is_set ? PLC_CLOCK_IS_SET : 0U) |
                          (clock->time.wall != clock->standard ? PLC_CLOCK_IN_SUMMER : 0U));
    plc_write32(reply, clock->time.wall);
    plc_write_bytes(reply, &clock->rule, sizeof clock->rule);
    return PLC_OK;
}

/* Of a sector that is gone, or still to come, it tells only the generations. */
static enum plc_status answer_log(struct plc *plc, struct plc_reader *body,
                                  struct plc_writer *reply)
{
    const struct plc_log *log = &plc->engine.log;
    const uint32_t generation = plc_read32(body);
    const uint32_t offset = plc_read32(body);
    const uint32_t size = plc_read8(body);
    if (log->foreign || plc->engine.port->regions[PLC_REGION_LOG].size == 0)
        return log->foreign ? PLC_STORE_NEWER : PLC_NO_LOG;
    plc_write32(reply, log->oldest);
    plc_write32(reply, log->newest);
    if (generation < log->oldest || generation > log->newest)
        return PLC_OK;
    const struct plc_reader sector = plc_log_sector(log, generation);
    if (offset < sector.left)
        plc_write_bytes(reply, sector.at + offset,
                        size < sector.left - offset ? size : sector.left - offset);
    return PLC_OK;
}

/* Of the password, only whether there is one. */
static enum plc_status answer_settings(struct plc *plc, struct plc_reader *body,
                                       struct plc_writer *reply)
{
    const struct plc_settings *settings = &plc->engine.settings;
    uint32_t calibrated = 0;
    for (unsigned i = 0; i < PLC_CALIBRATED_INPUTS; i++)
        calibrated |= (plc_is_calibrated(&settings->calibrations[i]) ? 1U : 0U) << i;
    plc_write8(reply, settings->display.language);
    plc_write8(reply, settings->display.stays_lit);
    plc_write8(reply, settings->password[0] != '\0');
    plc_write8(reply, calibrated);
    return PLC_OK;
}

static enum plc_status act_run(struct plc *plc, struct plc_reader *body)
{
    return plc_run(&plc->engine);
}

static enum plc_status act_stop(struct plc *plc, struct plc_reader *body)
{
    return plc_stop(&plc->engine);
}

static enum plc_status act_upload_begin(struct plc *plc, struct plc_reader *body)
{
    const uint32_t size = plc_read32(body);
    const uint32_t memory_size = plc_read32(body);
    if (memory_size > plc->engine.port->memory_size)
        return PLC_TOO_BIG;
    plc->engine.retention.incoming = memory_size;
    return plc_store_begin_upload(&plc->engine.store, size);
}

static enum plc_status act_upload_data(struct plc *plc, struct plc_reader *body)
{
    const uint32_t offset = plc_read32(body);
    return plc_store_continue_upload(&plc->engine.store, offset, body->at, (uint32_t)body->left);
}

static enum plc_status act_upload_finish(struct plc *plc, struct plc_reader *body)
{
    const uint32_t crc = plc_read32(body);
    const uint8_t mode = plc_read8(body);
    if (mode == PLC_UPLOAD_ONLINE)
        return plc_change_online(&plc->engine, crc);
    if (mode > PLC_UPLOAD_RESTART)
        return PLC_UNKNOWN_SERVICE;
    if (mode == PLC_UPLOAD_REFUSE && plc->engine.running)
        return PLC_RUNNING;
    return plc_activate_upload(&plc->engine, crc);
}

static enum plc_status act_roll_back(struct plc *plc, struct plc_reader *body)
{
    return plc_roll_back(&plc->engine);
}

static enum plc_status write_one(struct plc *plc, struct plc_reader *body)
{
    const struct plc_ref terminal = read_ref(body);
    const uint32_t value = plc_read32(body);
    const enum plc_status status =
        plc_write_terminal(&plc->engine, terminal, plc_widen(value, terminal.type));
    /* A ladder has no parameters to edit. Its settings are retentive registers. */
    if (PLC_HAS_LADDER && status == PLC_OK && plc->engine.image.ladder &&
        plc_is_retentive_terminal(&plc->engine, terminal))
        plc_note(&plc->engine, PLC_EVENT_WRITE, plc_about(terminal.address, terminal.type), value);
    return status;
}

static enum plc_status act_edit(struct plc *plc, struct plc_reader *body)
{
    const uint16_t block_number = plc_read16(body);
    return plc_edit(&plc->engine, block_number, *body);
}

static enum plc_status force_one(struct plc *plc, struct plc_reader *body)
{
    const struct plc_ref terminal = read_ref(body);
    const uint32_t value = plc_read32(body);
    const enum plc_status status =
        plc_force(&plc->engine, terminal, plc_widen(value, terminal.type));
    plc_end_forced_trains(&plc->engine);
    if (status == PLC_OK)
        plc_note(&plc->engine, PLC_EVENT_FORCE, plc_about(terminal.address, terminal.type), value);
    return status;
}

/* The words of one long number come in one request, so that no scan sees half of it. */
static enum plc_status act_on_each(struct plc *plc, struct plc_reader *body,
                                   enum plc_status (*act)(struct plc *plc, struct plc_reader *body))
{
    enum plc_status status = act(plc, body);
    while (PLC_HAS_LADDER && status == PLC_OK && body->left >= PLC_ASSIGNMENT_SIZE)
        status = act(plc, body);
    return status;
}

static enum plc_status act_write(struct plc *plc, struct plc_reader *body)
{
    const enum plc_status status = act_on_each(plc, body, write_one);
    plc_ties_save_next(&plc->engine);
    return status;
}

static enum plc_status act_force(struct plc *plc, struct plc_reader *body)
{
    const size_t count = body->left / PLC_ASSIGNMENT_SIZE;
    if (PLC_HAS_LADDER && count > 1 && plc->engine.force_count + count > PLC_FORCE_MAX)
        return PLC_TOO_MANY_FORCES;
    return act_on_each(plc, body, force_one);
}

#if PLC_HAS_LADDER
static enum plc_status answer_function(struct plc *plc, struct plc_reader *body,
                                       struct plc_writer *reply)
{
    const uint64_t low = plc_read32(body);
    const int64_t key = (int64_t)(low | (uint64_t)plc_read32(body) << 32);
    plc_write8(reply, plc_find_function(plc->engine.port->functions, key) != NULL);
    return PLC_OK;
}
#endif

static enum plc_status act_unforce(struct plc *plc, struct plc_reader *body)
{
    const struct plc_ref terminal = read_ref(body);
    const unsigned before = plc->engine.force_count;
    plc_unforce(&plc->engine, terminal);
    if (plc->engine.force_count < before)
        plc_note(&plc->engine, PLC_EVENT_UNFORCE, plc_about(terminal.address, terminal.type), 0);
    return PLC_OK;
}

static enum plc_status act_unforce_all(struct plc *plc, struct plc_reader *body)
{
    if (plc->engine.force_count > 0)
        plc_note(&plc->engine, PLC_EVENT_UNFORCE_ALL, 0, 0);
    plc_unforce_all(&plc->engine);
    return PLC_OK;
}

static enum plc_status act_press(struct plc *plc, struct plc_reader *body)
{
    const uint16_t keys = plc_read16(body);
    plc_panel_press(&plc->panel, (struct plc_press){keys, plc_read16(body)});
    return PLC_OK;
}

static enum plc_status act_set_clock(struct plc *plc, struct plc_reader *body)
{
    return plc_set_clock(&plc->engine, plc_read32(body));
}

static enum plc_status act_set_summer_rule(struct plc *plc, struct plc_reader *body)
{
    return plc_set_summer_rule(&plc->engine, (const void *)body->at);
}

static enum plc_status act_clear_log(struct plc *plc, struct plc_reader *body)
{
    return plc_log_clear(&plc->engine.log);
}

/* A retry skips `act` and repeats `answer`, so nothing but a status has to be remembered. */
static const struct service {
    uint8_t id;
    uint8_t body_size; /* at least, after the program's CRC */
    enum plc_status (*act)(struct plc *plc, struct plc_reader *body);
    enum plc_status (*answer)(struct plc *plc, struct plc_reader *body, struct plc_writer *reply);
} services[] = {
    {PLC_SERVICE_IDENTIFY, 0, NULL, answer_identify},
    {PLC_SERVICE_STATUS, 0, NULL, answer_status},
    {PLC_SERVICE_SCREEN, 0, NULL, answer_screen},
    {PLC_SERVICE_READ_MEMORY, 1, NULL, answer_memory},
    {PLC_SERVICE_READ_IMAGE, 5, NULL, answer_image},
    {PLC_SERVICE_READ_EDIT, 4, NULL, answer_edit},
    {PLC_SERVICE_READ_FORCES, 0, NULL, answer_forces},
    {PLC_SERVICE_READ_CLOCK, 0, NULL, answer_clock},
    {PLC_SERVICE_READ_LOG, 9, NULL, answer_log},
    {PLC_SERVICE_READ_SETTINGS, 0, NULL, answer_settings},
    {PLC_SERVICE_READ_EVENTS, 0, NULL, plc_answer_events},
    {PLC_SERVICE_READ_CHALLENGE, 0, NULL, plc_answer_challenge},
    {PLC_SERVICE_READ_SETUP, 0, NULL, plc_answer_setup},
#if PLC_HAS_LADDER
    {PLC_SERVICE_HAS_FUNCTION, 8, NULL, answer_function},
#endif
    {PLC_SERVICE_RUN, 0, act_run, NULL},
    {PLC_SERVICE_STOP, 0, act_stop, NULL},
    {PLC_SERVICE_UPLOAD_BEGIN, 8, act_upload_begin, NULL},
    {PLC_SERVICE_UPLOAD_DATA, 4, act_upload_data, NULL},
    {PLC_SERVICE_UPLOAD_FINISH, 5, act_upload_finish, NULL},
    {PLC_SERVICE_ROLL_BACK, 0, act_roll_back, NULL},
    {PLC_SERVICE_WRITE, PLC_ASSIGNMENT_SIZE, act_write, NULL},
    {PLC_SERVICE_EDIT, 3, act_edit, NULL},
    {PLC_SERVICE_FORCE, PLC_ASSIGNMENT_SIZE, act_force, NULL},
    {PLC_SERVICE_UNFORCE, 3, act_unforce, NULL},
    {PLC_SERVICE_UNFORCE_ALL, 0, act_unforce_all, NULL},
    {PLC_SERVICE_PRESS, 4, act_press, answer_press},
    {PLC_SERVICE_SET_CLOCK, 4, act_set_clock, NULL},
    {PLC_SERVICE_SET_SUMMER_RULE, sizeof(struct plc_summer_rule), act_set_summer_rule, NULL},
    {PLC_SERVICE_CLEAR_LOG, 0, act_clear_log, NULL},
    {PLC_SERVICE_SET_UP, 1, plc_act_set_up, NULL},
    {PLC_SERVICE_TRY_LINE, 1 + sizeof(struct plc_line_setting), plc_act_try_line, NULL},
    {PLC_SERVICE_KEEP_LINE, 0, plc_act_keep_line, NULL},
    {PLC_SERVICE_SET_LOCK, sizeof(struct plc_lock), plc_act_set_lock, NULL},
    {PLC_SERVICE_ERASE, 0, plc_act_erase, NULL},
};

static const struct service *service_of(uint8_t id)
{
    for (size_t i = 0; i < PLC_COUNT(services); i++) {
        if (services[i].id == id)
            return &services[i];
    }
    return NULL;
}

static enum plc_status admit(const struct plc_engine *engine, const struct service *service,
                             struct plc_reader *body)
{
    if (!service)
        return PLC_UNKNOWN_SERVICE;
    const bool names_program = plc_service_names_program(service->id);
    const uint32_t crc = names_program ? plc_read32(body) : 0;
    if (body->failed || body->left < service->body_size)
        return PLC_BAD_REQUEST;
    if (names_program && !plc_has_program(engine))
        return PLC_NO_PROGRAM;
    return names_program && crc != engine->image.crc ? PLC_OTHER_PROGRAM : PLC_OK;
}

void plc_serve_service(struct plc_server *server, struct plc_reader request,
                       struct plc_writer reply)
{
    const uint32_t fingerprint = plc_crc32(0, request.at, request.left);
    const bool is_retry = server->has_last && fingerprint == server->last_request;
    const uint16_t sequence = plc_read16(&request);
    struct plc_engine *engine = &server->plc->engine;
    uint8_t id = plc_read8(&request);
    struct plc_reader body = plc_read_span(&request, plc_read8(&request));
    const struct plc_reader proved = body;
    const bool has_proof = id == PLC_SERVICE_PROVED;
    if (has_proof) {
        plc_read_span(&body, PLC_PROOF_SIZE);
        id = plc_read8(&body);
    }
    const struct service *service = service_of(id);
    struct plc_writer answer = plc_writer_of(reply.data + PLC_SERVICE_HEADER_SIZE,
                                             reply.capacity - PLC_SERVICE_HEADER_SIZE);

    /* A checksum can be forged, so a retry that reads is proved again. */
    enum plc_status status = PLC_OK;
    engine->serving = server->line;
    if (service && service->act && is_retry) {
        status = server->last_status;
    } else {
        if (has_proof)
            status = plc_check_proof(engine, proved, id >= PLC_SERVICE_FIRST_WRITE);
        else if (plc_service_is_guarded(id) && plc_lock_of(engine))
            status = PLC_LOCKED;
        if (status == PLC_OK)
            status = admit(engine, service, &body);
        if (status == PLC_OK && service && service->act)
            status = service->act(server->plc, &body);
    }
    server->has_last = true;
    server->last_request = fingerprint;
    server->last_status = (uint8_t)status;

    if (status == PLC_OK && service && service->answer)
        status = service->answer(server->plc, &body, &answer);
    if (status == PLC_OK && (body.failed || answer.size > PLC_REPLY_MAX))
        status = PLC_BAD_REQUEST;
    plc_write16(&reply, sequence);
    plc_write8(&reply, status);
    plc_write8(&reply, status == PLC_OK ? (uint32_t)answer.size : 0);
}

#include "protocol/device/discovery.h"

#include <string.h>

#include "model/support/memory.h"
#include "protocol/modbus/standard_requests.h"
#include "target_runtime/modbus/tcp.h"

enum {
    SETTINGS_MAX = 128,
    FEW_SETTINGS = 6, /* so few are worth trying with every unit */
};

/* The likeliest first. */
static const uint32_t usual_rates[] = {9600, 19200, 115200, 38400};

/* Ever more units at ever fewer settings, since all of both would take a quarter of an hour. */
static const struct round {
    size_t units, settings;
} rounds[] = {{1, SETTINGS_MAX}, {16, 2 * PLC_COUNT(usual_rates)}, {PLC_UNIT_MAX, 4}};

struct hunt {
    const struct search *search;
    struct client client;
    struct error *error;
    bool has_failed;

    struct plc_line_settings settings[SETTINGS_MAX];
    size_t setting_count;
    size_t tried[SETTINGS_MAX]; /* how many of the units, at each setting */
    uint8_t units[UINT8_MAX + 1];
    size_t unit_count;

    bool is_found[UINT8_MAX + 1];
    size_t found_count;
    struct word noisy_at;
    bool heard_echo;
};

static void offer(struct hunt *hunt, uint32_t baud, char parity, bool is_ascii)
{
    const struct search *search = hunt->search;
    struct plc_line_settings line = search->route.line;
    line.baud = search->keeps_baud ? line.baud : baud;
    line.parity = (char)(search->keeps_parity ? line.parity : parity);
    line.is_ascii |= is_ascii;
    for (size_t i = 0; i < hunt->setting_count; i++) {
        const struct plc_line_settings *old = &hunt->settings[i];
        if (old->baud == line.baud && old->parity == line.parity && old->is_ascii == line.is_ascii)
            return;
    }
    hunt->settings[hunt->setting_count++] = line;
}

static void list_settings(struct hunt *hunt)
{
    static const char parities[] = "NEO";
    if (hunt->search->route.medium != MEDIUM_SERIAL) {
        hunt->settings[hunt->setting_count++] = hunt->search->route.line;
        return;
    }
    for (size_t i = 0; i < 2 * PLC_COUNT(usual_rates); i++)
        offer(hunt, usual_rates[i / 2], parities[i % 2], false);
    for (unsigned is_ascii = 0; is_ascii <= 1; is_ascii++) {
        for (size_t i = 0; i < 3 * PLC_COUNT(usual_rates); i++)
            offer(hunt, usual_rates[i / 3], parities[i % 3], is_ascii);
        for (size_t i = 0; plc_tty_baud_at(i / 3) != 0; i++)
            offer(hunt, plc_tty_baud_at(i / 3), parities[i % 3], is_ascii);
    }
}

static void list_units(struct hunt *hunt)
{
    const struct search *search = hunt->search;
    hunt->unit_count = search->units ? search->unit_count : PLC_UNIT_MAX;
    for (size_t i = 0; i < hunt->unit_count; i++)
        hunt->units[i] = search->units ? search->units[i] : (uint8_t)(i + 1);
}

/* Any answer shows a device, an exception too. */
static bool ask(struct hunt *hunt, const uint8_t *pdu, size_t size, struct incoming *reply)
{
    client_call_plain(&hunt->client, &(struct plain_request){.pdu = pdu, .size = size}, reply,
                      hunt->error);
    return reply->size > 0;
}

static bool is_there(struct hunt *hunt, const struct plc_line_settings *line, uint8_t unit,
                     bool is_patient)
{
    const struct search *search = hunt->search;
    struct client *client = &hunt->client;
    const struct traffic before = client->traffic;
    struct incoming reply;
    client->rules = search->rules;
    client->rules.retries = client->rules.spare_retries = 0;
    client->rules.timeout_ms = is_patient ? search->rules.timeout_ms : search->probe_ms;
    client->replies_owed = 0; /* a late one names its unit, and is welcome */
    client->seen = (struct symptom){SIGN_SILENCE, 0};
    /* An adapter may lack a rate. */
    if (!remote_link_retune(client->link, line, unit, hunt->error))
        return false;
    search->trying(search->context, client->link);
    static const uint8_t first_register[] = {PLC_READ_HOLDING_REGISTERS, 0, 0, 0, 1};
    if (ask(hunt, first_register, sizeof first_register, &reply))
        return true;
    hunt->has_failed |= client->traffic.silences + client->traffic.garblings ==
                            before.silences + before.garblings &&
                        client->seen.sign != SIGN_EXCEPTION;
    hunt->heard_echo |= client->seen.sign == SIGN_ECHO;
    if (client->seen.sign == SIGN_NOISE && !hunt->noisy_at.text[0])
        hunt->noisy_at = client->link->settings;
    return false;
}

static void report(struct hunt *hunt, struct discovery found)
{
    struct client *client = &hunt->client;
    struct incoming reply;
    client->rules = hunt->search->rules;
    /* To a stranger, a service request is a write, so only a device that names itself gets one. */
    found.is_ours = ask(hunt, &(uint8_t){PLC_REPORT_SERVER_ID}, 1, &reply) &&
                    memmem(reply.pdu, reply.size, PLC_SERVER_NAME, strlen(PLC_SERVER_NAME)) &&
                    read_identity(client, &found.identity, hunt->error) &&
                    read_state(client, &found.state, hunt->error);
    hunt->is_found[found.unit] = true;
    hunt->found_count++;
    hunt->search->found(hunt->search->context, &found);
}

static bool is_wanted(const struct hunt *hunt, uint8_t unit)
{
    for (size_t i = 0; i < hunt->unit_count; i++) {
        if (hunt->units[i] == unit)
            return !hunt->is_found[unit];
    }
    return false;
}

static void probe(struct hunt *hunt, const struct plc_line_settings *line, uint8_t unit)
{
    bool is_present = is_there(hunt, line, unit, false);
    const struct symptom seen = hunt->client.seen;
    /* Noise may be a damaged reply, and a stranger is a unit that was too slow for its turn. */
    if (!is_present && (seen.sign == SIGN_NOISE || seen.sign == SIGN_STRANGER))
        is_present = is_there(hunt, line, unit, false);
    if (is_present)
        report(hunt, (struct discovery){.line = *line, .unit = unit});
    if (seen.sign == SIGN_STRANGER && is_wanted(hunt, seen.number) &&
        is_there(hunt, line, seen.number, true))
        report(hunt, (struct discovery){.line = *line, .unit = seen.number});
}

static void sweep(struct hunt *hunt, size_t setting, size_t unit_limit)
{
    size_t *tried = &hunt->tried[setting];
    while (*tried < hunt->unit_count && (*tried < unit_limit || hunt->found_count > 0) &&
           !hunt->has_failed) {
        const uint8_t unit = hunt->units[(*tried)++];
        if (!hunt->is_found[unit])
            probe(hunt, &hunt->settings[setting], unit);
    }
}

static void play(struct hunt *hunt, struct round round)
{
    for (size_t i = 0; i < hunt->setting_count && i < round.settings && hunt->found_count == 0; i++)
        sweep(hunt, i, round.units);
}

/* Many a TCP device ignores the unit, and would be listed 247 times. Some want 255 and no other. */
static void search_tcp(struct hunt *hunt)
{
    const struct plc_line_settings *line = hunt->settings;
    if (is_there(hunt, line, PLC_UNIT_MAX, false) &&
        is_there(hunt, line, PLC_UNIT_MAX - 1, false) && is_there(hunt, line, 1, false))
        report(hunt, (struct discovery){.line = *line, .unit = 1, .answers_any_unit = true});
    else
        sweep(hunt, 0, PLC_UNIT_MAX);
    if (hunt->found_count == 0 && !hunt->has_failed)
        probe(hunt, line, PLC_DIRECT_UNIT);
}

static bool fail_empty_handed(const struct hunt *hunt, bool was_thorough)
{
    const struct link *link = hunt->client.link;
    const char *more = was_thorough ? "" : "; --unit 1-247 tries every unit at every setting";
    if (hunt->noisy_at.text[0])
        return FAIL(hunt->error, ERROR_LINK,
                    "no device found on %s, but there was noise at %s; check the termination, and "
                    "that no other master is on the bus and no two devices share a unit%s",
                    link->name, hunt->noisy_at.text, more);
    return FAIL(
        hunt->error, ERROR_LINK,
        "no device found on %s: %s; check the power and the cable%s, or give a slow device a "
        "longer --timeout%s",
        link->name, hunt->heard_echo ? "only the adapter's echo came back" : "no unit answers",
        link->medium == MEDIUM_SERIAL ? ", swap A and B" : "", more);
}

bool discover(const struct search *search, struct error *error)
{
    struct link *link = remote_link_open(&search->route, search->rules.timeout_ms, error);
    if (!link)
        return false;
    struct hunt *hunt = allocate(1, sizeof *hunt);
    hunt->search = search;
    hunt->error = error;
    client_init(&hunt->client, link, search->observer, search->rules);
    list_settings(hunt);
    list_units(hunt);

    const bool is_thorough = search->units || hunt->setting_count <= FEW_SETTINGS;
    if (link->medium == MEDIUM_TCP && !search->units)
        search_tcp(hunt);
    for (size_t i = 0; i < PLC_COUNT(rounds); i++)
        play(hunt, rounds[i]);
    if (is_thorough)
        play(hunt, (struct round){SIZE_MAX, SETTINGS_MAX});

    const bool done =
        !hunt->has_failed && (hunt->found_count > 0 || fail_empty_handed(hunt, is_thorough));
    free(hunt);
    link->close(link);
    return done;
}

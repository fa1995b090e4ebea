/* A line's settings as CFGCR and CFGCW see them. What a program sets is never stored. */
#include <string.h>

#include "target_runtime/engine/configure.h"
#include "target_runtime/modbus/wire.h"

#ifndef PLC_WITHOUT_LADDER

enum {
    MODBUS = 1,
    FREE,
    RS485_PORT = 2,
    ASCII = 128,
    EIGHT_BITS = 3,
    PARITY_SHIFT = 3,
    TWO_STOP_BITS = 0x80,
    RETRIES_MAX = 5
};

enum modbus_word {
    TYPE,
    STATION,
    MODE,
    MODBUS_RATE,
    RETRIES = 5,
    TIMEOUT,
    PAUSE
};

enum free_word {
    FREE_RATE = 1,
    MARKS = 3,
    START,
    END,
    GAP,
    REPLY
};

/* By the Xinje's codes. Those that are 0 here are not rates that every port has. */
static const uint32_t rates[] = {0, 0, 0, 0, 0, 4800, 9600, 19200, 0, 38400, 57600, 115200};
static const char parities[] = {'N', 'O', 'E'};

uint8_t plc_line_of_port(const struct plc_engine *engine, unsigned port)
{
    const struct plc_traffic *traffic = &engine->bus.traffic;
    if (port == RS485_PORT && engine->port->send && !(traffic->present >> port & 1))
        return plc_channel_of(traffic, PLC_LAST_LINE);
    return port < PLC_LINES ? (uint8_t)port : PLC_NO_CHANNEL;
}

uint32_t plc_baud_of_line(const struct plc_engine *engine, uint8_t line)
{
    const uint32_t set = engine->port->set_rate ? engine->settings.lines[line].baud : 0;
    const uint32_t baud = set > 0 ? set : engine->lines[line].baud;
    return baud > 0 ? baud : PLC_DEFAULT_BAUD;
}

static bool has_line(const struct plc_engine *engine, uint8_t line)
{
    return line < PLC_LINES && (!engine->port->send || engine->bus.traffic.present >> line & 1);
}

static uint16_t station_of(const struct plc_engine *engine, uint8_t line)
{
    const uint8_t unit =
        engine->settings.unit > 0 ? engine->settings.unit : engine->lines[line].unit;
    return unit > 0 ? unit : PLC_DEFAULT_UNIT;
}

/* The rate's code, and the frame format. */
static void describe_line(const struct plc_engine *engine, uint8_t line, uint16_t words[2])
{
    const struct plc_line_setting *set = &engine->settings.lines[line];
    const struct plc_line_default *usual = &engine->lines[line];
    words[0] = 0;
    for (uint16_t code = 0; code < (uint16_t)PLC_COUNT(rates); code++)
        words[0] = rates[code] == plc_baud_of_line(engine, line) ? code : words[0];
    words[1] =
        EIGHT_BITS | ((set->parity ? set->stop_bits : usual->stop_bits) == 2 ? TWO_STOP_BITS : 0);
    for (unsigned code = 0; code < sizeof parities; code++)
        words[1] |= (uint16_t)(parities[code] == (set->parity ? set->parity : usual->parity)
                                   ? code << PARITY_SHIFT
                                   : 0);
}

bool plc_read_port_settings(const struct plc_engine *engine, unsigned port, uint16_t *words)
{
    const struct plc_port_options *options = &engine->queues.ports[port].options;
    const uint8_t line = plc_line_of_port(engine, port);
    if (!has_line(engine, line))
        return false;
    const uint16_t modbus[PLC_PORT_SETTING_WORDS] = {MODBUS,
                                                     station_of(engine, line),
                                                     engine->settings.lines[line].is_ascii ? ASCII
                                                                                           : 0,
                                                     [RETRIES] = options->retries,
                                                     options->timeout_ms,
                                                     options->pause_ms};
    const uint16_t free_format[PLC_PORT_SETTING_WORDS] = {
        FREE,         [MARKS] = options->marks, options->start,
        options->end, options->gap_ms,          options->reply_ms};
    memcpy(words, options->is_free ? free_format : modbus, sizeof modbus);
    describe_line(engine, line, words + (options->is_free ? FREE_RATE : MODBUS_RATE));
    return true;
}

/* What stays as it is needs nothing of the port. The simulator's can be set to anything. */
static bool retune(const struct plc_engine *engine, uint8_t line, const uint16_t words[2],
                   struct plc_line_setting *setting)
{
    const struct plc_port *port = engine->port;
    const unsigned parity = (words[1] & ~(unsigned)TWO_STOP_BITS) >> PARITY_SHIFT;
    uint16_t now[2];
    describe_line(engine, line, now);
    if (words[0] != now[0]) {
        if (words[0] >= PLC_COUNT(rates) || rates[words[0]] < PLC_SLOWEST_BAUD || !port->set_rate)
            return false;
        setting->baud = rates[words[0]];
    }
    if (words[1] != now[1]) {
        if (words[1] % (1U << PARITY_SHIFT) != EIGHT_BITS || parity >= sizeof parities ||
            (port->send && !port->set_framing))
            return false;
        setting->parity = parities[parity];
        setting->stop_bits = words[1] & TWO_STOP_BITS ? 2 : 1;
    }
    return true;
}

static bool read_options(const uint16_t *words, struct plc_port_options *options)
{
    options->is_free = words[TYPE] == FREE;
    if (options->is_free) {
        options->marks = (uint8_t)(words[MARKS] & (PLC_HAS_START | PLC_HAS_END));
        options->start = (uint8_t)words[START];
        options->end = (uint8_t)words[END];
        options->gap_ms = (uint8_t)words[GAP];
        options->reply_ms = words[REPLY];
        return (words[START] | words[END] | words[GAP]) <= UINT8_MAX;
    }
    options->retries = (uint8_t)words[RETRIES];
    options->timeout_ms = words[TIMEOUT];
    options->pause_ms = (uint8_t)words[PAUSE];
    return words[TYPE] == MODBUS && words[STATION] >= 1 && words[STATION] <= PLC_UNIT_MAX &&
           (words[MODE] == 0 || words[MODE] == ASCII) && words[RETRIES] <= RETRIES_MAX &&
           words[PAUSE] <= UINT8_MAX;
}

bool plc_write_port_settings(struct plc_engine *engine, unsigned port, const uint16_t *words)
{
    enum {
        MARGIN_MS = 50
    };
    const uint8_t line = plc_line_of_port(engine, port);
    if (!has_line(engine, line))
        return false;
    struct plc_ladder_queues *queues = &engine->queues;
    struct plc_port_options options = queues->ports[port].options;
    struct plc_line_setting setting = engine->settings.lines[line];
    if (!read_options(words, &options) ||
        !retune(engine, line, words + (options.is_free ? FREE_RATE : MODBUS_RATE), &setting))
        return false;
    setting.is_ascii = options.is_free ? setting.is_ascii : words[MODE] == ASCII;
    if (setting.is_ascii && !engine->port->set_rate)
        return false;

    const bool moves = !options.is_free && words[STATION] != station_of(engine, line);
    if (engine->port->send &&
        (moves || memcmp(&setting, &engine->settings.lines[line], sizeof setting) != 0)) {
        queues->retuned_ms = engine->now_ms;
        queues->settling_ms = PLC_LINE_CHANGE_US / 1000 + MARGIN_MS;
    }
    engine->settings.unit = moves ? (uint8_t)words[STATION] : engine->settings.unit;
    engine->settings.lines[line] = setting;
    queues->ports[port].options = options;
    queues->bursts[line].gap_ms = options.gap_ms;
    queues->bursts[line].is_free = options.is_free;
    return true;
}

#endif

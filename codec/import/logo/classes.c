#include "codec/import/logo/classes.h"

#include <string.h>

#include "model/program/block_types.h"

/* clang-format off */
#define NEEDED(key, kind, fields, label) {key, STORED_AS_##kind, fields, label, false}
#define OPTIONAL(key, kind, fields, label) {key, STORED_AS_##kind, fields, label, true}
#define TIMER(key, field, row) NEEDED(key, TIMER, field ".fParamTime", row)
#define NUMBER(key, fields, label) NEEDED(key, NUMBER, fields, label)
#define POINT OPTIONAL("p", NUMBER, "fDecimalPlace", "Point")
#define MEASUREMENT "fMeasurement.fSensor fMeasurement"
#define SCALING NEEDED("gain", GAIN, MEASUREMENT, "Gain"), \
                NEEDED("offset", OFFSET, MEASUREMENT, "Offset"), POINT

static const struct block_class block_classes[] = {
    {"AndBlock", &plc_and, .values = ""},
    {"OrBlock", &plc_or, .values = ""},
    {"NotBlock", &plc_not, .values = ""},
    {"NandBlock", &plc_nand, .values = ""},
    {"NorBlock", &plc_nor, .values = ""},
    {"XorBlock", &plc_xor, .values = ""},
    {"PecAndBlock", &plc_and_edge, .values = ""},
    {"PecNandBlock", &plc_nand_edge, .values = ""},

    {"OnDelayBlock", &plc_on_delay, "ta? t", {TIMER("t", "fTimer", "1")}},
    {"OffDelayBlock", &plc_off_delay, "ta? t?", {TIMER("t", "fTimer", "1")}},
    {"RetentiveOnDelayBlock", &plc_retentive_on_delay, "ta? t", {TIMER("t", "fTimer", "1")}},
    {"WipingRelayBlock", &plc_wiping_relay, "ta? t?", {TIMER("t", "fTimer", "1")}},
    {"OnOffDelayBlock", &plc_on_off_delay, "ta? th tl",
     {TIMER("th", "fHTimer", "1"), TIMER("tl", "fLTimer", "2")}},
    {"AsymPulseGeneratorBlock", &plc_pulse_generator, "ta? th? tl?",
     {TIMER("th", "fHTimer", "1"), TIMER("tl", "fLTimer", "2")}},
    {"WipingRelayPECBlock", &plc_edge_wiping_relay, "ta? th? tl?",
     {TIMER("th", "fTimer", "1"),
      OPTIONAL("tl", TIMER, "fBreakTimer.fParamTime", "2"),
      OPTIONAL("n", NUMBER, "fCycles", "3")}},
    {"StairsSwitchBlock", &plc_stairway_switch, "ta? t tw twl",
     {TIMER("t", "fTimer", "1"), TIMER("tw", "fTimerToWarning", "2"),
      TIMER("twl", "fWarningTimer", "3")}},
    {"ClockBlock", &plc_weekly_timer, .values = ""},

    {"CounterBlock", &plc_up_down_counter, "count on off start?",
     {NUMBER("on", "fOn fLim", "On"), NUMBER("off", "fOff fLim", "Off"),
      OPTIONAL("start", NUMBER, "fStartValue", "Start")}},
    {"TriggerBlock", &plc_frequency_threshold, "fa? on? off? g_t?",
     {NUMBER("on", "fOnThreshold", "On"), NUMBER("off", "fOffThreshold", "Off"),
      TIMER("g_t", "fTimeInterval", "G_T")}},

    {"AmplifierBlock", &plc_analog_amplifier, "gain? offset? aq", {SCALING}},
    {"AnalogTriggerBlock", &plc_analog_threshold, "on off gain? offset? ax",
     {NUMBER("on", "fOnTrigger fTrigger", "On"), NUMBER("off", "fOffTrigger fLowTrigger", "Off"),
      SCALING}},
    {"AnalogComparatorBlock", &plc_analog_comparator, "on? off? gain? offset? ax? ay? diff",
     {NUMBER("on", "fOnTrigger fOn", "On"), NUMBER("off", "fOffTrigger fOff", "Off"), SCALING}},
    {"AnalogWatchdogBlock", &plc_analog_watchdog, "d1? gain? offset? aen? ax? d1 d2",
     {NUMBER("d1", "fDelta01Refer fDelta", "*1"), NUMBER("d2", "fDelta02Refer fDelta", "*2"),
      SCALING}},
    {"AnalogFilterBlock", &plc_analog_filter, "sn? - aq",
     {NEEDED("sn", WORD, "fSampleNumber", "SN"), POINT}},
    {"AnalogMathsBlock", &plc_analog_math, "aq v1? v2? v3? v4?",
     {NUMBER("v1", "fP1", "V1"), NUMBER("v2", "fP2", "V2"), NUMBER("v3", "fP3", "V3"),
      NUMBER("v4", "fP4", "V4"), POINT}},
    {"PIDBlock", &plc_pi_controller, "sp? mq? kc? ti? min? max? gain? offset? pv? aq?",
     {NUMBER("sp", "fSetpoint", "SP"), NEEDED("kc", REAL, "fLoopGain.currentValue", "KC"),
      TIMER("ti", "fIntegralTimer", "TI"), NEEDED("dir", SIGN, "fDirection", "Dir"),
      NUMBER("mq", "fManualOutput", "Mq"), SCALING}},

    {"LatchingRelayBlock", &plc_latching_relay, .values = ""},
    {"PulseRelayBlock", &plc_pulse_relay, "",
     {OPTIONAL("priority", WORD, "fPreference", "1")}},
    {"ShiftRegisterBlock", &plc_shift_register, .values = ""},
    {"MessageBlock", &plc_message_text, "",
     {NUMBER("priority", "fPriority", "Prio"),
      OPTIONAL("ack", SWITCH, "fReceipt", "Quit")}},
};
/* clang-format on */

/* In the order that a file lists them. */
const struct terminal_class terminal_classes[TERMINAL_CLASS_COUNT] = {
    {"InputBlock", "I", false},
    {"AnalogInputBlock", "AI", false},
    {"KeyInputBlock", "C", false},
    {"TDFunctionKeyInputBlock", "F", false},
    {"NetworkNodeBlock", "NI", false},
    {"OutputBlock", "Q", true},
    {"AnalogOutputBlock", "AQ", true},
    {"SOutputBlock", "NQ", true},
    {"MarkerBlock", "M", true},
    {"AnalogMarkerBlock", "AM", true},
    {"ShiftRegisterInputBlock", "S", false},
    {"VirtualOutputBlock", "X", true},
};

bool is_of_class(const struct java_object *object, const char *names)
{
    return java_class_name(object)[0] && is_among(java_class_name(object), names);
}

const struct block_class *block_class_of(const struct java_object *block)
{
    for (size_t i = 0; i < PLC_COUNT(block_classes); i++) {
        if (is_of_class(block, block_classes[i].name))
            return &block_classes[i];
    }
    return NULL;
}

const struct terminal_class *terminal_class_of(const struct java_object *block)
{
    for (size_t i = 0; i < TERMINAL_CLASS_COUNT; i++) {
        if (is_of_class(block, terminal_classes[i].name))
            return &terminal_classes[i];
    }
    return NULL;
}

struct word value_key(const struct block_class *class, const char *identifier)
{
    static const char *const renamed[][2] = {
        {"Cnt", "count"}, {"AxAy", "diff"}, {"Fre", "fa"},   {"T!", "tw"},
        {"T!L", "twl"},   {"A", "gain"},    {"B", "offset"},
    };
    const char *key = identifier;
    for (size_t i = 0; i < PLC_COUNT(renamed); i++)
        key = same_name(identifier, renamed[i][0]) ? renamed[i][1] : key;
    if (class->type == &plc_analog_amplifier && same_name(key, "Ax"))
        key = "aq";
    const int field = field_index_of(class->type, key);
    return word_of("%s", field == NOT_FOUND ? "" : class->type->fields[field].name);
}

struct word numbered_value_key(const struct block_class *class, int32_t number, bool *is_inferred)
{
    const char *rest = number >= 0 ? class->values : "";
    while (number-- > 0 && *rest)
        take_word(&rest, " ");
    const struct word value = take_word(&rest, " ");
    *is_inferred = strchr(value.text, '?') != NULL;
    return value_key(class, word_of_span(value.text, strcspn(value.text, "?")).text);
}

/*
 * The labels, choices and ranges that fields are described with. On a board a field holds a byte
 * for each, its place in a list here, and so takes 6 bytes of flash in place of 20.
 */
#ifndef PLC_BLOCKS_FIELD_TABLES_H
#define PLC_BLOCKS_FIELD_TABLES_H

#include "target_runtime/base/bytes.h"

/* clang-format off */

/* X(name, text): what stands before the '=' on the keypad. A HIDDEN field is not shown there. */
#define PLC_LABELS(X)                                                                              \
    X(HIDDEN, "")                                                                                  \
    X(A, "A  ") X(Ack, "Ack") X(Aen, "Aen") X(AQ, "AQ ") X(AQ1, "AQ1") X(AQ2, "AQ2") X(AQ3, "AQ3") \
    X(AQ4, "AQ4") X(AutoRst, "AutoRst") X(Ax, "Ax ") X(Ay, "Ay ") X(B, "B  ") X(Base, "Base")      \
    X(Bit, "Bit") X(Cnt, "Cnt") X(Cos, "Cos") X(CurT, "CurT") X(Cy, "Cy") X(D, "D  ") X(D1, "D1 ") \
    X(D2, "D2 ") X(days1, "days1") X(days2, "days2") X(days3, "days3") X(Dec, "Dec") X(Dir, "Dir") \
    X(Duty, "Duty") X(E1, "E1") X(E2, "E2") X(E3, "E3") X(E4, "E4") X(E5, "E5") X(E6, "E6")        \
    X(E7, "E7") X(E8, "E8") X(E9, "E9") X(E10, "E10") X(E11, "E11") X(E12, "E12") X(E13, "E13")    \
    X(E14, "E14") X(E15, "E15") X(E16, "E16") X(E17, "E17") X(E18, "E18") X(E19, "E19")            \
    X(E20, "E20") X(E21, "E21") X(E22, "E22") X(E23, "E23") X(E24, "E24") X(E25, "E25")            \
    X(E26, "E26") X(E27, "E27") X(E28, "E28") X(E29, "E29") X(E30, "E30") X(E31, "E31")            \
    X(E32, "E32") X(Edge, "Edge") X(EF, "EF ") X(Err, "Err") X(Erst, "Erst") X(fa, "fa ")          \
    X(Fac, "Fac") X(G_T, "G_T") X(Hold, "Hold") X(Hz, "Hz ") X(Inv, "Inv") X(KC, "KC ")            \
    X(L1, "L1 ") X(L2, "L2 ") X(LapT, "LapT") X(Lat, "Lat") X(Lev, "Lev") X(Lon, "Lon")            \
    X(Low, "Low") X(Max, "Max") X(MaxL, "MaxL") X(MI, "MI") X(Min, "Min") X(MN, "MN")              \
    X(Mode, "Mode") X(Monthly, "Monthly") X(Mq, "Mq ") X(N, "N  ") X(No1, "No1") X(No2, "No2")     \
    X(No3, "No3") X(Num, "Num") X(Off, "Off") X(off1, "off1") X(off2, "off2") X(off3, "off3")      \
    X(On, "On ") X(on1, "on1") X(on2, "on2") X(on3, "on3") X(Op, "Op ") X(OT, "OT") X(Par, "Par")  \
    X(Pat, "Pat") X(Pilot, "Pilot") X(Pos, "Pos") X(Pri, "Pri") X(Pulse, "Pulse") X(PV, "PV ")     \
    X(Qoff, "Q>0") X(Rate, "Rate") X(Rec, "Rec") X(SF, "SF ") X(Sin, "Sin") X(Sn, "Sn ")           \
    X(SP, "SP ") X(St, "St") X(Start, "Start") X(Steps, "Steps") X(StSp, "StSp") X(STV, "STV")     \
    X(Switch, "Switch") X(T, "T ") X(T0, "T0 ") X(T1, "T1 ") X(T2, "T2 ") X(T3, "T3 ")             \
    X(T4, "T4 ") X(T5, "T5 ") X(T6, "T6 ") X(T7, "T7 ") X(Ta, "Ta ") X(Tab, "Tab") X(TB, "TB ")    \
    X(TH, "TH ") X(TI, "TI ") X(TL, "TL ") X(Tmax, "Tmax") X(Tmin, "Tmin") X(TR, "TR ")            \
    X(TRplus, "TR+") X(TS, "TS ") X(TSplus, "TS+") X(Tw, "T! ") X(TwL, "T!L") X(Upp, "Upp")        \
    X(V1, "V1 ") X(V2, "V2 ") X(V3, "V3 ") X(V4, "V4 ") X(Val, "Val") X(Yearly, "Yearly")          \
    X(Zone, "Zone") X(Addr, "Addr") X(Ord, "Ord") X(Rep, "Rep") X(Unit, "Unit")

/* X(name, choices...). A choice is stored as its place in its row, so only add at a row's end. */
#define PLC_CHOICE_LISTS(X)                                                                        \
    X(results, "none", "ok", "timeout", "crc", "wrong-unit", "bad-reply", "exception", "no-port",  \
      "invalid")                                                                                   \
    X(channels, "com0", "com1", "com2", "com3", "tcp", "modem", "last")                            \
    X(byte_orders, "high-low", "low-high")                                                         \
    X(monitored, "tx", "rx", "both")                                                               \
    X(widths, "word", "wide")                                                                      \
    X(no_yes, "no", "yes")                                                                         \
    X(relations, "<", "=", "<=", ">", "<>", ">=")                                                  \
    X(zone_modes, "on-in-zone", "off-in-zone")                                                     \
    X(directions, "+", "-")                                                                        \
    X(pi_presets, "none", "temperature-fast", "temperature-slow", "pressure-1", "pressure-2",      \
      "level-1", "level-2")                                                                        \
    X(edges, "rising", "falling")                                                                  \
    X(resets, "zero", "start")                                                                     \
    X(factors, "1", "2", "4")                                                                      \
    X(log_modes, "append", "create")                                                               \
    X(separators, "comma", "semicolon", "space", "tab")                                            \
    X(when_full, "overwrite", "stop")                                                              \
    X(operators, "+", "-", "*", "/", "none")                                                       \
    X(precedences, "h", "m", "l")                                                                  \
    X(watched_errors, "zd", "of", "either")                                                        \
    X(tickers, "none", "char", "line")                                                             \
    X(ticks, "500ms", "100ms", "200ms", "300ms", "400ms", "600ms", "700ms", "800ms", "900ms",      \
      "1s")                                                                                        \
    X(time_bases, "10ms", "1s", "1m", "1h")                                                        \
    X(off_causes, "r", "r+en")                                                                     \
    X(threshold_rules, "reach", "exceed")                                                          \
    X(latch_priorities, "rs", "sr")                                                                \
    X(key_modes, "switch", "momentary")                                                            \
    X(off_on, "off", "on")                                                                         \
    X(filter_sizes, "8", "16", "32", "64", "128", "256")

/* X(number, min, max, ...). A range from 0 to less than PLC_FIRST_RANGE needs no entry. */
#define PLC_RANGES(X, ...)                                                                         \
    X(0, 0, 255, __VA_ARGS__)                                                                      \
    X(1, 0, 1000, __VA_ARGS__)                                                                     \
    X(2, 0, 9999, __VA_ARGS__)                                                                     \
    X(3, 0, 32767, __VA_ARGS__)                                                                    \
    X(4, 0, 65535, __VA_ARGS__)                                                                    \
    X(5, 0, 1966020, __VA_ARGS__)                                                                  \
    X(6, 0, 2000000, __VA_ARGS__)                                                                  \
    X(7, 0, 99999999, __VA_ARGS__)                                                                 \
    X(8, 0, 359999940, __VA_ARGS__)                                                                \
    X(9, 0, 359999999, __VA_ARGS__)                                                                \
    X(10, 0, 3599999999, __VA_ARGS__)                                                              \
    X(11, 1, 4, __VA_ARGS__)                                                                       \
    X(12, 1, 8, __VA_ARGS__)                                                                       \
    X(13, 1, 50, __VA_ARGS__)                                                                      \
    X(14, 1, 99, __VA_ARGS__)                                                                      \
    X(15, 1, 100, __VA_ARGS__)                                                                     \
    X(16, 1, 32767, __VA_ARGS__)                                                                   \
    X(17, 1, 60000, __VA_ARGS__)                                                                   \
    X(18, 1, 100000, __VA_ARGS__)                                                                  \
    X(19, 1, 1000000, __VA_ARGS__)                                                                 \
    X(20, 1, 2000000, __VA_ARGS__)                                                                 \
    X(21, 1, 31536000, __VA_ARGS__)                                                                \
    X(22, 1, 3599999999, __VA_ARGS__)                                                              \
    X(23, 2, 4, __VA_ARGS__)                                                                       \
    X(24, 2, 72, __VA_ARGS__)                                                                      \
    X(25, 3, 8, __VA_ARGS__)                                                                       \
    X(26, -1200, 1400, __VA_ARGS__)                                                                \
    X(27, -1, 1439, __VA_ARGS__)                                                                   \
    X(28, -9999, 9999, __VA_ARGS__)                                                                \
    X(29, -10000, 10000, __VA_ARGS__)                                                              \
    X(30, -14400, 14400, __VA_ARGS__)                                                              \
    X(31, -32768, 32767, __VA_ARGS__)                                                              \
    X(32, -99999, 99999, __VA_ARGS__)                                                              \
    X(33, -900000, 900000, __VA_ARGS__)                                                            \
    X(34, -1000000, 1000000, __VA_ARGS__)                                                          \
    X(35, -1800000, 1800000, __VA_ARGS__)                                                          \
    X(36, -2000000, 2000000, __VA_ARGS__)                                                          \
    X(37, -4634095, 4634095, __VA_ARGS__)                                                          \
    X(38, -99999999, 99999999, __VA_ARGS__)                                                        \
    X(39, -2147483647, 2147483647, __VA_ARGS__)                                                    \
    X(40, 0, 247, __VA_ARGS__)                                                                     \
    X(41, 0, 2000, __VA_ARGS__)                                                                    \
    X(42, -32768, 65535, __VA_ARGS__)

/* clang-format on */

#define PLC_LABEL_ENUMERATOR(name, text) PLC_LABEL_##name,
enum plc_label {
    PLC_LABELS(PLC_LABEL_ENUMERATOR)
};
#undef PLC_LABEL_ENUMERATOR

#define PLC_LABEL_MEMBER(name, text) char name[sizeof(text)];
struct plc_labels {
    PLC_LABELS(PLC_LABEL_MEMBER)
};
#undef PLC_LABEL_MEMBER

#define PLC_CHOICES_MEMBER(name, ...) const char *name[PLC_COUNT(((const char *[]){__VA_ARGS__}))];
struct plc_choices {
    PLC_CHOICE_LISTS(PLC_CHOICES_MEMBER)
};
#undef PLC_CHOICES_MEMBER

extern const struct plc_labels plc_labels;
extern const struct plc_choices plc_choices;

#define PLC_CHOICES_INDEX(name) (offsetof(struct plc_choices, name) / sizeof(const char *))

#define PLC_FIRST_RANGE 128
/* All that the field's type can hold. */
#define PLC_WHOLE_RANGE UINT8_MAX

/*
 * A range that PLC_RANGES lacks gives too much for a byte, and the compiler warns of that. Without
 * the sum, clang would warn of the branches that are not taken, too.
 */
#define PLC_RANGE_INDEX(min, max)                                                                  \
    (0 + ((min) == 0 && (max) < PLC_FIRST_RANGE                                                    \
              ? (max)                                                                              \
              : PLC_RANGES(PLC_IF_RANGE, (int64_t)(min), (int64_t)(max)) 1000))
/* NOLINTBEGIN(bugprone-macro-parentheses): one link in a chain of conditions */
#define PLC_IF_RANGE(number, its_min, its_max, min, max)                                           \
    (min) == (its_min) && (max) == (its_max) ? PLC_FIRST_RANGE + (number):
/* NOLINTEND(bugprone-macro-parentheses) */

struct plc_field;

/* What a field's indexes stand for. Use the plc_field_* of block.h, which suit any build. */
const char *plc_listed_label(const struct plc_field *field);
const char *const *plc_listed_choices(const struct plc_field *field);
int32_t plc_listed_min(const struct plc_field *field);
uint32_t plc_listed_max(const struct plc_field *field);

#endif

/* The Xinje XD and XL series. Only the devices that a program uses need memory. */
#include "model/dialects/dialect.h"

#define DEVICE(prefix, role, type, count, numbering, traits, modules)                              \
    {                                                                                              \
        prefix, role, type, count, numbering, AREA_IS_SPARSE | (traits), .on_base_unit = 8,        \
                                                                         .module_banks = (modules) \
    }
#define BITS(prefix, count, traits)                                                                \
    DEVICE(prefix, PLC_AREA_FLAGS, PLC_BIT, count, PLC_FROM_ZERO, traits, 0)
#define WORDS(prefix, count, traits)                                                               \
    DEVICE(prefix, PLC_AREA_FLAGS, PLC_I16, count, PLC_FROM_ZERO, traits, 0)
/* A timer or a counter: its contact, and its value. */
#define COUNTED(prefix, count, traits) BITS(prefix, count, traits), WORDS(prefix "D", count, traits)
#define DIGITAL(prefix, role, modules, boards)                                                     \
    DEVICE(prefix, role, PLC_BIT, (1 + (modules) + (boards)) * PLC_OCTAL_BANK, PLC_OCTAL_BANKS, 0, \
           modules)
#define ANALOG(prefix, role, modules, boards)                                                      \
    DEVICE(prefix, role, PLC_I16, (1 + (modules) + (boards)) * PLC_DECIMAL_BANK,                   \
           PLC_DECIMAL_BANKS, 0, modules)

/*
 * `boards` counts the BD boards and the ED module. Where a device's memory is short, the unused
 * part of those that come last is left out.
 */
#define SERIES(modules, boards, m, hm, s, hs, t_c, ht_hc, et_hsc, d, hd, sm_sd, hsd, fd, sfd)      \
    {                                                                                              \
        DIGITAL("X", PLC_AREA_INPUTS, modules, boards),                                            \
            DIGITAL("Y", PLC_AREA_OUTPUTS, modules, boards), BITS("M", m, 0), WORDS("D", d, 0),    \
            BITS("HM", hm, AREA_IS_RETAINED), WORDS("HD", hd, AREA_IS_RETAINED), BITS("S", s, 0),  \
            BITS("HS", hs, AREA_IS_RETAINED), COUNTED("T", t_c, 0),                                \
            COUNTED("HT", ht_hc, AREA_IS_RETAINED), COUNTED("C", t_c, 0),                          \
            COUNTED("HC", ht_hc, AREA_IS_RETAINED), COUNTED("HSC", et_hsc, AREA_IS_RETAINED),      \
            COUNTED("ET", et_hsc, 0), BITS("SEM", 32, 0),                                          \
            ANALOG("ID", PLC_AREA_ANALOG_INPUTS, modules, boards),                                 \
            ANALOG("QD", PLC_AREA_ANALOG_OUTPUTS, modules, boards), BITS("SM", sm_sd, 0),          \
            WORDS("SD", sm_sd, 0), WORDS("HSD", hsd, AREA_IS_RETAINED),                            \
            WORDS("FS", 48, AREA_IS_RETAINED | AREA_IS_SECRET),                                    \
            WORDS("SFD", sfd, AREA_IS_RETAINED), WORDS("FD", fd, AREA_IS_RETAINED)                 \
    }
#define SMALL(modules, boards)                                                                     \
    SERIES(modules, boards, 8000, 960, 1024, 128, 576, 96, 32, 8000, 1000, 2048, 500, 5120, 2000)
#define MEDIUM                                                                                     \
    SERIES(16, 3, 70000, 12000, 8000, 1000, 5000, 2000, 40, 70000, 25000, 5000, 1024, 8192, 6000)
#define LARGE(sfd)                                                                                 \
    SERIES(16, 3, 200000, 20000, 20000, 2000, 20000, 2000, 40, 500000, 50000, 50000, 50000, 65536, \
           sfd)

static const struct area xd1[] = SMALL(0, 0);
static const struct area xd2[] = SMALL(0, 3);
static const struct area xd3[] = SMALL(10, 3);
static const struct area xd5[] = MEDIUM;
static const struct area xdh[] = LARGE(50000);
static const struct area xlh[] = LARGE(65488);

#define MODEL(name, areas)                                                                         \
    {                                                                                              \
        name, AREAS(areas), .most_blocks = UINT16_MAX                                              \
    }

/* A fault names the first of these that has the device. */
static const struct model models[] = {
    MODEL("XD3", xd3),  MODEL("XD1", xd1),  MODEL("XD2", xd2),  MODEL("XD5", xd5),
    MODEL("XDM", xd5),  MODEL("XDC", xd5),  MODEL("XD5E", xd5), MODEL("XDME", xd5),
    MODEL("XDH", xdh),  MODEL("XL1", xd3),  MODEL("XL3", xd3),  MODEL("XL5", xd5),
    MODEL("XL5E", xd5), MODEL("XLME", xd5), MODEL("XLH", xlh),  {0},
};

static const struct special_flags no_specials[] = {{0}};
static const struct vendor_range no_ranges[] = {{0}};
static const struct vendor_default no_defaults[] = {{0}};
static const struct vendor_quota no_quotas[] = {{0}};

const struct dialect xinje_dialect = {
    .name = "xinje",
    .vendor = "Xinje XD",
    .features = HAS_LADDER,
    .first_block = 1,
    .gate_inputs = UINT8_MAX,
    .longest_time_ms = PLC_TIME_MAX,
    .filter_us = 10000,
    .models = models,
    .specials = no_specials,
    .ranges = no_ranges,
    .defaults = no_defaults,
    .quotas = no_quotas,
};

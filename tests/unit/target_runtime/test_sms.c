/* The APB manual's commands, and the dialogue with a modem whose part the test plays. */
#include "target_runtime/sms/commands.h"
#include "target_runtime/sms/modem.h"
#include "tests/unit/rig.h"

#define APB "[program]\ndialect = apb\n"
#define ALARM(text)                                                                                \
    APB "[B0]\ntype = sms\ntrg = I0\nphone = +123\nretries = 1\ntext = \"" text "\"\n"
#define OK "\r\nOK\r\n"

static struct rig *rig;
static struct plc_modem modem;
static struct text to_modem;
static struct plc_reader from_modem;

static size_t receive(void *context, uint8_t line, uint8_t *data, size_t capacity)
{
    *data = plc_read8(&from_modem);
    return from_modem.failed ? 0 : 1;
}

static void send_bytes(void *context, uint8_t line, const uint8_t *bytes, size_t size)
{
    text_add(&to_modem, bytes, size);
}

static void start(const char *program, const char *password)
{
    if (rig)
        rig_free(rig);
    text_free(&to_modem);
    rig = rig_running(program);
    rig->simulator.hosted.port.receive = receive;
    rig->simulator.hosted.port.send = send_bytes;
    plc_modem_init(&modem, &rig->simulator.plc, 1, password);
}

/* Until something is sent. Returns how long that took. */
static unsigned run(unsigned most_ms)
{
    unsigned ms = 0;
    for (; ms < most_ms && to_modem.size == 0; ms += 10) {
        rig_scan(rig, 1, 10000);
        plc_modem_poll(&modem);
    }
    return ms;
}

static unsigned answer(const char *command, const char *response)
{
    const unsigned ms = run(200000);
    assert_string_equal(text_string(&to_modem), command);
    text_free(&to_modem);
    from_modem = reader_of_string(response);
    run(20);
    return ms;
}

static void answer_set_up(bool is_wide)
{
    answer("\033ATE0\r", "ATE0\r" OK);
    answer("AT+CMGF=1\r", OK);
    answer("AT+CNMI=2,1\r", "\r\nERROR\r\n");
    answer(is_wide ? "AT+CSCS=\"UCS2\"\r" : "AT+CSCS=\"IRA\"\r", OK);
    answer(is_wide ? "AT+CSMP=17,167,0,8\r" : "AT+CSMP=17,167,0,0\r", OK);
}

static void assert_reply(const char *password, const char *message, const char *expected)
{
    struct plc_value_text reply = {"none"};
    plc_sms_execute(&rig->simulator.plc.engine, password, message, &reply);
    assert_string_equal(reply.text, expected);
}

TEST(the_commands_of_the_manual_get_its_replies)
{
    start(APB "[outputs]\nQ1 = I1\n", NULL);
    rig_set(rig, "I0", 1);
    rig_set(rig, "I1A", 1);
    rig_set(rig, "AI3", 250);
    assert_reply("111", "*111*RI0*", "000000001");
    assert_reply("111", "*111*RQ0*", "000000000");
    assert_reply("111", "*111*WQ0*1*", "OK");
    assert_int_equal(rig_get(rig, "Q0"), 1);
    assert_reply("111", "*111*WD0023*1234567890*", "OK");
    assert_int_equal(rig_get(rig, "DW23"), 1234567890);
    assert_reply("111", "*111*RD0023*", "1234567890");

    assert_reply("Abc", "*aBC*ri1a* ", "000000001");
    assert_reply("", "*RB3*", "000000250");
    assert_reply("", "**WA127*-5*", "OK");
    assert_reply("", "*RA127*", "-000000005");
    assert_reply("", "*WC1*1000*", "OK");
    assert_reply("", "*WM1999*1*", "OK");
    assert_int_equal(rig_get(rig, "AM127") + rig_get(rig, "AQ1") + rig_get(rig, "M1999"), 996);
}

TEST(a_bad_command_changes_nothing_and_a_stranger_learns_nothing)
{
    static const char *const bad[] = {"WI0*1*",
                                      "WB0*1*",
                                      "WQ1*1*",
                                      "WQ0*2*",
                                      "WQ0*1",
                                      "WQ0**",
                                      "WQ0*1*x",
                                      "WQ0*1x*",
                                      "WQ*1*",
                                      "RQ0",
                                      "RQ0*1*",
                                      "RM2000*",
                                      "RI0E*",
                                      "XQ0*1*",
                                      "RZ0*",
                                      "",
                                      "WQ00000*1*",
                                      "WD0*9999999999*",
                                      "WD0*00000000001*",
                                      "WA0*32768*"};
    static const char *const strangers[] = {"*WQ0*1*",      "**WQ0*1*",   "*11*WQ0*1*",
                                            "*1111*WQ0*1*", "111*WQ0*1*", ""};
    start(APB "[outputs]\nQ1 = I1\n", NULL);
    for (size_t i = 0; i < PLC_COUNT(bad); i++)
        assert_reply("111", word_of("*111*%s", bad[i]).text, "ERROR");
    for (size_t i = 0; i < PLC_COUNT(strangers); i++)
        assert_reply("111", strangers[i], "none");
    assert_int_equal(rig_get(rig, "Q0") | rig_get(rig, "I0") | rig_get(rig, "DW0"), 0);
    plc_stop(&rig->simulator.plc.engine);
    assert_reply("111", "*111*WQ0*1*", "ERROR");
}

TEST(an_alarm_is_retried_and_then_given_up)
{
    start(ALARM("The level in the tank is {AI0} m"), NULL);
    assert_int_equal(run(30000), 30000);
    rig_set(rig, "AI0", 125);
    rig_set(rig, "I0", 1);
    answer("\033ATE0\r", "");
    answer_set_up(false);
    answer("AT+CMGS=\"+123\"\r", "\r\n> ");
    answer("The level in the tank is 1.25 m\x1A", "\r\n+CMS ERROR: 331\r\n");
    assert_int_equal(run(100000), 100000);
    assert_int_equal(rig_get(rig, "B0.result"), PLC_RESULT_EXCEPTION);
    assert_int_equal(rig_get(rig, "B0.exception"), 331);
    assert_int_equal(rig_get(rig, "B0"), 0);
}

TEST(a_text_beyond_ascii_goes_as_ucs2)
{
    start(ALARM("aaaaaaaaaaaaaaa水ü"), NULL);
    rig_set(rig, "I0", 1);
    answer_set_up(true);
    answer("AT+CMGS=\"002B003100320033\"\r", "\r\n> ");
    answer("006100610061006100610061006100610061006100610061006100610061"
           "6C3400FC\x1A",
           "\r\n+CMGS: 7\r\n" OK);
    assert_int_equal(rig_get(rig, "B0"), 1);
}

#define LIST "AT+CMGL=\"ALL\"\r"
#define FROM(sender, body)                                                                         \
    "\r\n+CMGL: 4,\"REC UNREAD\",\"" sender "\",,\"24/01/01,12:00:00+00\"\r\n" body "\r\n"

TEST(a_command_acts_only_once_it_is_deleted)
{
    start(APB, "111");
    answer_set_up(false);
    answer(LIST, FROM("+49", "*111*WQ0*1*") OK);
    answer("AT+CMGD=4\r", "\r\n+CMS ERROR: 320\r\n");
    assert_int_equal(rig_get(rig, "Q0"), 0);
    answer_set_up(false);
    answer(LIST, "\r\n+CMGL: 1,\"STO UNSENT\",\"+7\",\r\nOK\r\n" FROM("+49", "*111*WQ0*1*")
                     FROM("+50", "*111*WQ1*1*") OK);
    answer("AT+CMGD=4\r", OK);
    answer("AT+CMGS=\"+49\"\r", "\r\n> ");
    answer("OK\x1A", OK);
    assert_int_equal(rig_get(rig, "Q0"), 1);
    assert_int_equal(rig_get(rig, "Q1"), 0);

    /* Neither a sender nor a text can speak for the modem. */
    answer(LIST, FROM("1;+CFUN=0", "*111*WQ1*1*") OK);
    answer("AT+CMGD=4\r", OK);
    answer(LIST, FROM("+49", "hello\r\nOK" FROM("+50", "*111*WQ1*1*")) OK);
    answer("AT+CMGD=4\r", OK);
    answer(LIST, OK);
    assert_int_equal(rig_get(rig, "Q1"), 0);
}

TEST(guessing_is_slowed)
{
    start(APB, "111");
    answer_set_up(false);
    for (unsigned guess = 0; guess < 5; guess++) {
        const unsigned ms = answer(LIST, FROM("+49", "*112*RQ0*") OK);
        assert_in_range(ms, guess < 3 ? 0 : 59000, guess < 3 ? 100 : 61000);
        answer("AT+CMGD=4\r", OK "\r\n+CMTI: \"SM\",5\r\n");
    }
}

TEST(device_reset_restarts_the_modem)
{
    start(APB "[B0]\ntype = device-reset\ntrg = I0\nchannel = modem\nperiod = 30s\n", "111");
    answer_set_up(false);
    answer(LIST, OK);
    rig_set(rig, "I0", 1);
    answer("\033AT+CFUN=1,1\r", OK);
    assert_int_equal(run(29000), 29000);
    answer_set_up(false);
}

RUN_TESTS(CASE(the_commands_of_the_manual_get_its_replies),
          CASE(a_bad_command_changes_nothing_and_a_stranger_learns_nothing),
          CASE(an_alarm_is_retried_and_then_given_up), CASE(a_text_beyond_ascii_goes_as_ucs2),
          CASE(a_command_acts_only_once_it_is_deleted), CASE(guessing_is_slowed),
          CASE(device_reset_restarts_the_modem))

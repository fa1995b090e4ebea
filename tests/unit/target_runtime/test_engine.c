/* Time, safe outputs and flash wear, seen from the port's side. */
#include "tests/unit/rig.h"

#define ON_DELAY "[B1]\ntype = on-delay\ntrg = I1\nt = 2s\n[outputs]\nQ1 = B1\n"
#define OUTPUTS_ON "[outputs]\nQ1 = hi\nAQ1 = 500\n"

static uint8_t pin(const struct rig *rig, unsigned number)
{
    return rig->simulator.hosted.outputs.bits[number - 1];
}

/* The scan that sees the trigger counts as time 0. */
static void assert_delay_is_exact(struct rig *rig)
{
    rig->simulator.hosted.inputs.bits[0] = 1;
    rig_scan(rig, 2000, 1000);
    assert_false(pin(rig, 1));
    rig_scan(rig, 1, 1000);
    assert_true(pin(rig, 1));
}

TEST(timers_cross_the_wrap_of_the_microseconds)
{
    struct rig *rig = rig_running(ON_DELAY);
    rig->simulator.now_us = UINT32_MAX - 999999;
    rig_restart(rig);
    assert_delay_is_exact(rig);
    rig_free(rig);
}

TEST(timers_cross_the_wrap_of_the_milliseconds)
{
    struct rig *rig = rig_running(ON_DELAY);
    rig_scan(rig, 4294, 1000000000);
    rig_scan(rig, 1, 966296000);
    assert_int_equal(rig->simulator.plc.engine.now_ms, UINT32_MAX - 999);
    assert_delay_is_exact(rig);
    rig_free(rig);
}

TEST(an_input_that_is_high_at_power_up_waits_the_whole_delay)
{
    struct rig *rig = rig_running(ON_DELAY);
    assert_delay_is_exact(rig);
    rig->simulator.now_us += 60000000;
    rig_restart(rig);
    assert_delay_is_exact(rig);
    rig_free(rig);
}

TEST(a_second_pulse_does_not_drift_in_a_day_of_uneven_scans)
{
    struct rig *rig = rig_running(
        "[B1]\ntype = pulse-generator\nen = hi\nth = 500ms\ntl = 500ms\n[outputs]\nQ1 = B1\n");
    uint32_t seed = 4;
    unsigned pulses = 0;
    for (uint64_t us = 0; us < 86400ULL * 1000000;) {
        const uint32_t cycle_us = 3000 + next_random(&seed) % 14001;
        const bool was_on = pin(rig, 1);
        rig_scan(rig, 1, cycle_us);
        pulses += pin(rig, 1) && !was_on ? 1 : 0;
        us += cycle_us;
    }
    assert_in_range(pulses, 86399, 86401);
    rig_free(rig);
}

static void assert_outputs(const struct rig *rig, bool on)
{
    assert_int_equal(pin(rig, 1), on);
    assert_int_equal(pin(rig, 2), on);
    assert_int_equal(rig->simulator.hosted.outputs.words[0], on ? 500 : 0);
}

static struct rig *with_outputs_on(void)
{
    struct rig *rig = rig_running(OUTPUTS_ON);
    rig_force(rig, "Q2", 1);
    rig_scan(rig, 1, 1000);
    assert_outputs(rig, true);
    return rig;
}

TEST(stop_switches_even_forced_outputs_off_at_once)
{
    struct rig *rig = with_outputs_on();
    assert_int_equal(plc_stop(&rig->simulator.plc.engine), PLC_OK);
    assert_outputs(rig, false);
    rig_scan(rig, 3, 1000);
    assert_outputs(rig, false);
    rig_free(rig);
}

TEST(stop_works_when_the_flash_does_not)
{
    struct rig *rig = with_outputs_on();
    rig->cut_at = rig->flash_operations;
    assert_int_equal(plc_stop(&rig->simulator.plc.engine), PLC_FLASH_FAILED);
    rig_scan(rig, 3, 1000);
    assert_outputs(rig, false);
    rig_free(rig);
}

TEST(a_new_program_inherits_no_output_and_no_force)
{
    struct rig *rig = with_outputs_on();
    struct error error;
    assert_true(rig_try_upload(rig, ON_DELAY, &error));
    assert_outputs(rig, false);
    rig_scan(rig, 3, 1000);
    assert_outputs(rig, false);
    rig_free(rig);
}

TEST(state_that_changes_every_scan_is_saved_at_a_bounded_rate)
{
    struct rig *rig =
        rig_running("[B1]\ntype = UDCF\ncnt = F1\nretentive = yes\n[outputs]\nF1 = !F1\n");
    rig->flash_operations = 0;
    rig_scan(rig, 60000, 1000);
    /* Twelve saves in a minute, each of under 200 bytes, at worst in writes of 8. */
    assert_in_range(rig->flash_operations, 12, 12 * 200 / 8);
    rig_restart(rig);
    assert_int_equal(rig_get(rig, "B1.count"), 30000);
    rig_free(rig);
}

TEST(a_full_store_refuses_edits_and_still_stops_and_uploads)
{
    struct text program = {0};
    for (unsigned i = 1; i <= 40; i++)
        text_print(&program, "[B%u]\ntype = TOND\n", i);
    struct rig *rig = rig_running(program.data);
    struct error error;
    unsigned kept = 0;
    while (kept < 40 && rig_try_set(rig, word_of("B%u.t", kept + 1).text, 5000, &error))
        kept++;
    assert_in_range(kept, 5, 39);
    assert_int_equal(rig->device->client.last_status, PLC_STORE_FULL);
    assert_int_equal(rig_get(rig, word_of("B%u.t", kept + 1).text), 0);
    assert_true(send_command(&rig->device->client, PLC_SERVICE_STOP, &error));
    assert_true(rig_try_upload(rig, ON_DELAY, &error));
    assert_true(send_command(&rig->device->client, PLC_SERVICE_ROLL_BACK, &error));
    assert_int_equal(rig_get(rig, word_of("B%u.t", kept).text), 5000);
    rig_free(rig);
    text_free(&program);
}

static struct {
    uint8_t output;
    uint32_t tenths_hz;
    uint16_t duty;
} pwm;

static void note_pwm(void *context, uint8_t output, uint32_t tenths_hz, uint16_t duty)
{
    pwm.output = output;
    pwm.tenths_hz = tenths_hz;
    pwm.duty = duty;
}

TEST(a_ladders_pwm_reaches_the_port_and_follows_its_registers)
{
    struct rig *rig = rig_running("LD M0\nPWM D0 D2 Y1\n");
    rig->simulator.hosted.port.send_pwm = note_pwm;
    rig_set(rig, "D0", 16383);
    rig_set(rig, "D2", 1000);
    rig_set(rig, "M0", 1);
    rig_scan(rig, 2, 1000);
    assert_true(pwm.output == 1 && pwm.tenths_hz == 1000 && pwm.duty == 16383);
    rig_set(rig, "D0", 30000);
    rig_scan(rig, 2, 1000);
    assert_int_equal(pwm.duty, 30000);
    rig_free(rig);
}

TEST(a_ladders_retentive_devices_outlive_an_unwarned_cut)
{
    struct rig *rig = rig_running("LDP M0\nMOV K7 HD3\nMOV K8 FD9\nSET HM2\nMOV K9 D0\n");
    rig_scan(rig, 1, 1000);
    rig_set(rig, "M0", 1);
    rig_scan(rig, 2, 1000 * rig->simulator.hosted.port.retain_interval_ms);
    rig_restart(rig);
    assert_true(rig_get(rig, "HD3") == 7 && rig_get(rig, "FD9") == 8 && rig_get(rig, "HM2") == 1);
    assert_int_equal(rig_get(rig, "D0"), 0);
    rig_free(rig);
}

RUN_TESTS(CASE(a_ladders_pwm_reaches_the_port_and_follows_its_registers),
          CASE(a_ladders_retentive_devices_outlive_an_unwarned_cut),
          CASE(timers_cross_the_wrap_of_the_microseconds),
          CASE(timers_cross_the_wrap_of_the_milliseconds),
          CASE(an_input_that_is_high_at_power_up_waits_the_whole_delay),
          CASE(a_second_pulse_does_not_drift_in_a_day_of_uneven_scans),
          CASE(stop_switches_even_forced_outputs_off_at_once),
          CASE(stop_works_when_the_flash_does_not),
          CASE(a_new_program_inherits_no_output_and_no_force),
          CASE(state_that_changes_every_scan_is_saved_at_a_bounded_rate),
          CASE(a_full_store_refuses_edits_and_still_stops_and_uploads))

/* The runtime as a Linux program. */
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "model/support/memory.h"
#include "protocol/links/ports.h"
#include "target_runtime/ports/linux/device.h"
#include "target_runtime/version.h"
#include "tui/batch/streams.h"

static volatile sig_atomic_t is_ending;

static void end_on_signal(int number)
{
    is_ending = 1;
}

static void print_help(void)
{
    struct text help = {0};
    describe_options(&help, FOR_DEVICE);
    printf("usage: plcterm-device --state DIR (--pty LINK | --port PATH) [OPTION]...\n\n"
           "A controller with virtual inputs and outputs, for plcterm to program.\n\n%s",
           help.data);
    text_free(&help);
}

static bool power_up(struct plc_linux_device *device, const char *directory, struct error *error)
{
    const int cause = plc_linux_power_up(device, directory);
    if (cause == EBUSY)
        return FAIL_INPUT(error,
                          "%s is in use by another plcterm-device; end that one, or give this one "
                          "its own --state",
                          directory);
    return cause == 0 ||
           FAIL_INPUT(error,
                      "cannot keep the state in %s: %s; choose a folder that you can write to",
                      directory, strerror(cause));
}

static bool open_line(struct plc_linux_device *device, const struct options *options,
                      struct error *error)
{
    const struct plc_linux_line line = {options->pty_link ? options->pty_link : options->port,
                                        options->pty_link != NULL,
                                        options->line,
                                        options->unit,
                                        options->has_unit,
                                        options->has_baud};
    const int cause = plc_linux_open_line(device, &line);
    if (cause == 0)
        return true;
    if (!line.is_pty)
        return port_failure(line.path, cause, error);
    if (cause == EEXIST)
        return FAIL(error, ERROR_LINK,
                    "%s exists, and may be another device's; remove it, or choose another --pty",
                    line.path);
    return FAIL(error, ERROR_LINK, "cannot make %s: %s; choose a place that you can write to",
                line.path, strerror(cause));
}

static void serve(struct plc_linux_device *device, const struct options *options)
{
    const struct plc_engine *engine = &device->plc.engine;
    const char *state = engine->running ? "in RUN" : "in STOP";
    if (!options->quiet)
        fprintf(stderr, "plcterm-device: unit %u on %s, %s\n", device->rtu.unit, device->line.path,
                plc_has_program(engine) ? state : "with no program");
    if (!options->quiet &&
        (device->rtu.baud != options->line.baud || device->rtu.is_ascii != options->line.is_ascii))
        fprintf(stderr, "plcterm-device: the panel's settings apply: %u baud, Modbus %s\n",
                device->rtu.baud, device->rtu.is_ascii ? "ASCII" : "RTU");
    for (enum plc_status reported = PLC_OK; !is_ending; plc_linux_turn(device)) {
        if (engine->fault != reported && engine->fault != PLC_OK)
            fprintf(stderr, "plcterm-device: %s\n", status_text(engine->fault));
        reported = engine->fault;
    }
}

static bool run(const struct options *options, const struct words *rest, struct error *error)
{
    if (rest->count > 0 || !options->state_directory || !options->pty_link == !options->port)
        return FAIL_INPUT(
            error, "give --state DIR, and either --pty LINK or --port PATH; --help says more");
    const struct sigaction ending = {.sa_handler = end_on_signal};
    sigaction(SIGINT, &ending, NULL);
    sigaction(SIGTERM, &ending, NULL);
    sigaction(SIGHUP, &ending, NULL);
    signal(SIGPIPE, SIG_IGN); /* a log that has gone away must not stop a machine */

    struct plc_linux_device *device = allocate(1, sizeof *device);
    bool done = power_up(device, options->state_directory, error);
    if (done) {
        done = open_line(device, options, error);
        if (done)
            serve(device, options);
        const enum plc_status status = plc_linux_power_down(device);
        done = done && (status == PLC_OK ||
                        FAIL(error, ERROR_REFUSED, "retentive values were not saved: %s",
                             status_text(status)));
    }
    free(device);
    return done;
}

int main(int argc, char **argv)
{
    struct words words = words_of((const char *const *)argv + (argc > 0 ? 1 : 0), false);
    struct words rest;
    struct options options = default_options();
    struct error error;
    bool done = options_read(&options, FOR_DEVICE, &words, &rest, &error);
    if (done && options.help)
        print_help();
    else if (done && options.version)
        puts("plcterm-device " PLC_VERSION);
    else
        done = done && run(&options, &rest, &error);
    words_free(&rest);
    words_free(&words);
    return done ? 0 : report_error("plcterm-device", &error);
}

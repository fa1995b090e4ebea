/*
 * Stands in for libserialport, which opens the computer's own ports as it lists them. It lists the
 * path in MOCK_USB_PORT, after the one in MOCK_NATIVE_PORT.
 */
#include <libserialport.h>
#include <stdlib.h>

struct sp_port {
    const char *variable, *description;
    enum sp_transport transport;
};

static struct sp_port known[] = {
    {"MOCK_NATIVE_PORT", "built in", SP_TRANSPORT_NATIVE},
    {"MOCK_USB_PORT", "USB adapter\033[2J", SP_TRANSPORT_USB},
};

enum sp_return sp_list_ports(struct sp_port ***list_ptr)
{
    static struct sp_port *list[3];
    size_t count = 0;
    for (size_t i = 0; i < 2; i++) {
        if (getenv(known[i].variable))
            list[count++] = &known[i];
    }
    list[count] = NULL;
    *list_ptr = list;
    return SP_OK;
}

void sp_free_port_list(struct sp_port **ports)
{
}

char *sp_get_port_name(const struct sp_port *port)
{
    return getenv(port->variable);
}

char *sp_get_port_description(const struct sp_port *port)
{
    return (char *)port->description;
}

enum sp_transport sp_get_port_transport(const struct sp_port *port)
{
    return port->transport;
}

/* An emulated ATmega328P whose serial port is this program's standard output.
 *
 *   simavr-board run HEX HZ SECONDS    runs a program as fast as it can
 *   simavr-board bridge HEX HZ         runs a bootloader in real time, until standard input ends
 *
 * A bridge reads two-byte commands: 'd' and a byte to receive, 'b' and the host's baud rate / 9600,
 * or 'r' and anything to pull the reset pin.
 */
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_hex.h>

enum { MCUSR = 0x54, UCSR0A = 0xC0, UBRR0L = 0xC4, U2X0 = 2, EXTRF = 2 };

static avr_t *avr;
static FILE *serial_out;
static unsigned host_baud;
static bool receiver_has_room = true;

/* simavr passes bytes at any speed, so a wrong baud rate has to be made to matter here. */
static bool bauds_agree(void) {
    double chip = (double)avr->frequency / ((avr->data[UCSR0A] & U2X0) ? 8 : 16) / (avr->data[UBRR0L] + 1);
    return host_baud == 0 || (chip > host_baud * 0.95 && chip < host_baud * 1.05);
}

static void on_transmit(avr_irq_t *irq, uint32_t byte, void *unused) {
    (void)irq, (void)unused;
    fputc(bauds_agree() ? (int)byte : 0xF8, serial_out);
}

static void on_flow(avr_irq_t *irq, uint32_t value, void *has_room) {
    (void)irq, (void)value;
    receiver_has_room = has_room != NULL;
}

static avr_irq_t *uart(int line) { return avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), line); }

static void start(const char *hex, uint32_t hz) {
    avr = avr_make_mcu_by_name("atmega328p");
    avr_init(avr);
    avr->frequency = hz;
    ihex_chunk_p chunks;
    int count = read_ihex_chunks(hex, &chunks);
    if (count <= 0) exit(2);
    /* Debian's optiboot runs 20 bytes past the end of the flash. What is cut off would have stopped
     * the watchdog before the program started. */
    for (int i = 0; i < count; i++) {
        for (uint32_t at = 0; at < chunks[i].size && chunks[i].baseaddr + at <= avr->flashend; at++) {
            avr->flash[chunks[i].baseaddr + at] = chunks[i].data[at];
        }
    }
    avr->pc = avr->reset_pc = chunks[0].baseaddr;
    avr->codeend = avr->flashend;

    uint32_t no_echo_and_no_sleep = 0;
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_echo_and_no_sleep);
    avr_irq_register_notify(uart(UART_IRQ_OUTPUT), on_transmit, NULL);
    avr_irq_register_notify(uart(UART_IRQ_OUT_XON), on_flow, avr);
    avr_irq_register_notify(uart(UART_IRQ_OUT_XOFF), on_flow, NULL);
}

static void run_until(avr_cycle_count_t cycle) {
    while (avr->cycle < cycle) {
        int state = avr_run(avr);
        if (state == cpu_Done || state == cpu_Crashed) {
            fprintf(stderr, "the program stopped at 0x%04x\n", avr->pc);
            exit(1);
        }
    }
}

static void obey(const uint8_t command[2]) {
    if (command[0] == 'b') host_baud = command[1] * 9600u;
    if (command[0] == 'd' && bauds_agree()) avr_raise_irq(uart(UART_IRQ_INPUT), command[1]);
    if (command[0] == 'r') {
        avr_reset(avr);
        avr->data[MCUSR] = EXTRF;
        receiver_has_room = true;
    }
}

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void bridge(void) {
    fcntl(STDIN_FILENO, F_SETFL, O_NONBLOCK);
    obey((const uint8_t[]){'r', 0});
    uint8_t command[2];
    size_t filled = 0;
    for (;;) {
        double slice_ends = seconds_now() + 0.001;
        while (receiver_has_room) {
            ssize_t got = read(STDIN_FILENO, command + filled, 1);
            if (got == 0) return;
            if (got < 0) break;
            if (++filled == 2) obey(command), filled = 0;
        }
        run_until(avr->cycle + avr->frequency / 1000);
        fflush(serial_out);
        double early = slice_ends - seconds_now();
        if (early > 0) usleep((useconds_t)(early * 1e6));
    }
}

int main(int argc, char **argv) {
    /* simavr prints its own remarks on standard output. */
    serial_out = fdopen(dup(STDOUT_FILENO), "w");
    dup2(STDERR_FILENO, STDOUT_FILENO);

    bool runs = argc == 5 && strcmp(argv[1], "run") == 0;
    if (!runs && !(argc == 4 && strcmp(argv[1], "bridge") == 0)) {
        fputs("usage: simavr-board run HEX HZ SECONDS | bridge HEX HZ\n", stderr);
        return 2;
    }
    start(argv[2], (uint32_t)atol(argv[3]));
    if (runs) run_until((avr_cycle_count_t)(atof(argv[4]) * avr->frequency));
    else bridge();
    return fclose(serial_out) != 0;
}

/* All that the test programs need of a C library: a start, and a printf that knows only %08x. */
#include <stdarg.h>

extern int main(void);

static void system_call(int number, int first, const void *second, int third)
{
    register int d0 __asm__("d0") = number;
    register int d1 __asm__("d1") = first;
    register const void *d2 __asm__("d2") = second;
    register int d3 __asm__("d3") = third;
    __asm__ volatile("trap #0" : "+d"(d0) : "d"(d1), "d"(d2), "d"(d3) : "memory");
}

int printf(const char *format, ...)
{
    char line[200];
    int length = 0, shift;
    va_list values;
    va_start(values, format);
    while (*format)
        if (*format == '%') {
            unsigned value = va_arg(values, unsigned);
            for (shift = 28; shift >= 0; shift -= 4) line[length++] = "0123456789abcdef"[value >> shift & 15];
            format += sizeof "%08x" - 1;
        } else
            line[length++] = *format++;
    va_end(values);
    system_call(4, 1, line, length);
    return length;
}

void _start(void)
{
    system_call(1, main(), 0, 0);
}

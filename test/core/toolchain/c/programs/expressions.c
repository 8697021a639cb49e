/* Conversions, operators and their sequence points, pointers, and structs as values. */
#include <stdio.h>

struct pair { short x, y; };
struct wide { char tag; double value; int list[3]; };
struct tiny { char only[2]; };

static int calls;
static int touch(int value) { calls = calls * 10 + value; return value; }
static struct pair swap(struct pair p) { short t = p.x; p.x = p.y; p.y = t; return p; }
static struct wide scale(struct wide w, float by) { w.value *= by; w.list[1]++; return w; }
static struct tiny tiny(char c) { struct tiny t; t.only[0] = c; t.only[1] = c + 1; return t; }
static unsigned char low(int value) { return value; }
static float third(float value) { return value / 3; }

int main(void)
{
    int numbers[5] = { 1, 2, 3, 4, 5 }, *p = numbers, i = 3;
    unsigned char byte = 250;
    signed char small = -128;
    unsigned big = 4000000000u;
    double real = 3000000000.75;
    float single = 16777216;
    struct pair a = { 1, 2 }, b, c;
    struct wide w = { 'w', 1.5, { 7, 8, 9 } };
    void *any = &numbers[4];

    printf("%d %d %d %d\n", -1 < 1u, -1 < (unsigned short) 1, -1L < 0x80000000, (char) 200 == 200);
    printf("%d %d %d %d %d\n", '\377', '\x41', '\n', '\0', '\'');
    printf("%d %s %d %d\n", (int) sizeof "a\0b" "c", "\101\x42" "C??!", "xyz"[1], (int) sizeof L"ab");
    byte += 10, small--;
    printf("%d %d %d %d\n", byte, small, byte << 8, low(0x1234));
    printf("%u %u %.1f %u %d\n", big / 7, big >> 30, (double) big, (unsigned) real, (int) -2.9);
    i *= 1.5, single += 1, real--;
    printf("%d %.1f %.2f %.9f\n", i, single, real, third(1));
    printf("%d %d %d\n", !real, real && 0.0, 0.5 ? 1 : 2);
    printf("%d ", *p++);
    printf("%d ", ++*p);
    printf("%d ", (*++p)--);
    printf("%d %d %d %d\n", 2[numbers], p[-1], (int) ((int *) any - p), p < (int *) any);
    numbers[touch(1)] += 5;
    touch(0) && touch(2), touch(3) || touch(4), touch(5) ? touch(6) : touch(7);
    i = sizeof touch(8) + sizeof(i++);
    printf("%d %d %d\n", calls, numbers[1], i);
    c = b = swap(a);
    w = scale(scale(w, 2), 0.25);
    printf("%d %d %d %d\n", a.x, b.x, c.y, (i ? a : b).y);
    printf("%c %g %d %d %c\n", w.tag, w.value, w.list[1], scale(w, 1).list[1], tiny('a').only[1]);
    printf("%d %d %d\n", (int) sizeof(i ? byte : small), (int) sizeof(single * 2), (int) sizeof(0, numbers));
    printf("%d %d\n", 1 + 2 * 3 << 1 & 0xe | 1 ^ 3, i = byte = 0x1fe);
    return 0;
}

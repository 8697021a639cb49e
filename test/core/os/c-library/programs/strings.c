/* Strings, blocks and classes of characters. */
#include <ctype.h>
#include <errno.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char *words[] = {"", "a", "abc", "ABC", "abd", "abcabc", "b,a;;c", "\351t\351", "cab"};

static int sign(int value) { return (value > 0) - (value < 0); }
static int place(const void *found, const void *start) { return found ? (const char *) found - (const char *) start : -1; }

static void dump(const char *bytes)
{
    int i;
    for (i = 0; i < 16; i++) printf(isprint((unsigned char) bytes[i]) ? "%c" : "\\%o", (unsigned char) bytes[i]);
    putchar(' ');
}

/* Two long strings cross their pages at different places, and differ or end at every offset near each crossing. */
static void across_pages(void)
{
    static char left[4096], right[4096];
    char *s = left + 300, *t = right + 5;
    unsigned sum = 0;
    int at;
    memset(s, 'm', 2200);
    memset(t, 'm', 2200);
    for (at = 0; at < 2200; at++) {
        t[at] = 'a' + at % 2 * 20;
        sum = sum * 31 + sign(strcmp(s, t)) + 3 * sign(memcmp(s, t, at)) + 5 * sign(strncmp(t, s, at + 1));
        sum += place(strchr(t, t[at]), t) + place(memchr(t, t[at], at), t);
        t[at] = 0;
        sum += strlen(t) + strlen(strcpy(t + 2300, t + at / 2 + at / 4));
        t[at] = 'm';
        if (at % 200 == 0) printf("%u\n", sum);
    }
}

int main(void)
{
    char buffer[32], *token;
    wchar_t wide[8];
    int i, j, c;

    for (i = 0; i < 9; i++)
        for (j = 0; j < 9; j++) {
            const char *s = words[i], *t = words[j];
            printf("%d %d %d %d %d %d ", sign(strcmp(s, t)), sign(strncmp(s, t, 2)), sign(strcasecmp(s, t)),
                sign(strncasecmp(s, t, 2)), sign(strcoll(s, t)), sign(memcmp(s, t, 1)));
            printf("%d %d %d %d %d %d %d ", place(strchr(s, *t), s), place(strrchr(s, *t), s), place(index(s, *t), s),
                place(rindex(s, *t), s), place(strstr(s, t), s), place(strpbrk(s, t), s), place(memchr(s, *t, strlen(s)), s));
            printf("%d %d %d ", (int) strspn(s, t), (int) strcspn(s, t), bcmp(s, t, 1) != 0);
            memset(buffer, '#', sizeof buffer);
            dump(strcat(strcpy(buffer, s), t));
            dump(strncat(strncpy(buffer, s, 9), t, 2));
            dump(strncpy(buffer + 1, t, j));
            memmove(buffer + i, buffer + j, 6);
            bcopy(buffer, buffer + 2, j);
            bzero(buffer + i, 2);
            printf("%d ", place(memccpy(buffer + 8, s, 'b', strlen(s)), buffer));
            dump(buffer);
            for (token = strtok(strcpy(buffer, s), t); token; token = strtok(NULL, t)) printf("<%s>", token);
            token = strdup(s);
            printf(" %d %s\n", (int) strxfrm(buffer, token, sizeof buffer), buffer);
            free(token);
        }
    for (c = -1; c < 256; c++) {
        printf("%d %d%d%d%d%d%d%d%d%d%d%d %d %d", c, !isalnum(c), !isalpha(c), !iscntrl(c), !isdigit(c), !isgraph(c), !islower(c),
            !isprint(c), !ispunct(c), !isspace(c), !isupper(c), !isxdigit(c), tolower(c), toupper(c));
        printf(" %d%d%d%d%d %d\n", !(isalnum)(c), !(iscntrl)(c), !(ispunct)(c), !(isspace)(c), !isascii(c), (toupper)(c));
    }
    across_pages();
    for (i = 0; i < 40; i++) puts(strerror(i));
    puts(strerror(-7));
    printf("%d %d %d\n", EDOM, ERANGE, ENOTEMPTY);
    printf("%s %s %d ", setlocale(LC_ALL, NULL), setlocale(LC_NUMERIC, "C"), setlocale(LC_ALL, "Klingon") == NULL);
    printf("[%s] [%s] %d\n", localeconv()->decimal_point, localeconv()->negative_sign, localeconv()->n_sign_posn);
    printf("%d %d %d ", mblen("a", 1), mblen("", 1), (int) MB_CUR_MAX);
    printf("%d ", (int) mbstowcs(wide, "wide", 8));
    printf("%d ", (int) wcstombs(buffer, wide + 1, 8));
    printf("%d ", mbtowc(wide, "z", 1));
    printf("%d %s\n", wctomb(buffer, wide[0]), buffer);
    return 0;
}

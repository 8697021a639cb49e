/* Numbers from text, and scanf on strings and on standard input. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void)
{
    static const char *integers[] = {"", "  12x", "-0", "+7", "0x", "0x1fg", "0XFF", "077", "089", "z", "Zz", "-", " \t\n-5",
        "2147483647", "2147483648", "-2147483648", "-2147483649", "4294967295", "4294967296", "-1", "999999999999999999999999"};
    static const char *reals[] = {"", ".", "1.", ".5", "-.5e1x", "1e", "1e+", "1E-2", "0x", "0x1.8p3", "0x.1", "0x1p-1080",
        "inf", "-Infinity", "infin", "in", "1e308", "1e309", "-1e400", "1e-400", "0e999", "4.9e-324", "0.1", "9007199254740993",
        "2.2250738585072014e-308", "123456789012345678901234567890", "  +3.25", "1e99999999999999999999", "00012"};
    static const int bases[] = {0, 2, 8, 10, 16, 36};
    static const char *texts[] = {"", "  ", "12 34", "12,34", "x", "-0x1A 017", "123456", "7", "+ 1", "% 5", "abc]-d 9", "1.5e2 -2"};
    static const char *formats[] = {"%d %d", "%d,%d", "%i%i", "%2d%3d", "%x%o", "%*d %d", "%u%n", " %%%d", "x%n", "%*[a-c]%n%*[]-]%n"};
    char *end, word[40], other[40], letter;
    int i, j, a, b, count;
    short half;
    long whole;
    float single;
    double real;
    long double extended;

    for (i = 0; i < 21; i++)
        for (j = 0; j < 6; j++) {
            errno = 0;
            whole = strtol(integers[i], &end, bases[j]);
            printf("%ld %d %d ", whole, (int) (end - integers[i]), errno);
            errno = 0;
            whole = strtoul(integers[i], &end, bases[j]);
            printf("%lu %d %d %d\n", whole, (int) (end - integers[i]), errno, atoi(integers[i]));
        }
    for (i = 0; i < 29; i++) {
        errno = 0;
        real = strtod(reals[i], &end);
        printf("%s: %.17g %d %d", reals[i], real, (int) (end - reals[i]), errno);
        printf(" %g\n", atof(reals[i]));
    }
    for (i = 0; i < 12; i++) {
        for (j = 0; j < 10; j++) {
            a = b = -9;
            count = sscanf(texts[i], formats[j], &a, &b);
            printf("%d:%d:%d ", count, a, b);
        }
        strcpy(word, "unset");
        strcpy(other, "unset");
        single = real = -9;
        count = sscanf(texts[i], "%3s%2c", word, other);
        printf("%d:%s:%s ", count, word, other);
        count = sscanf(texts[i], "%[^ ,]%[^9]", word, other);
        printf("%d:%s:%s ", count, word, other);
        count = sscanf(texts[i], "%f%lf", &single, &real);
        printf("%d:%g:%g\n", count, single, real);
    }
    sscanf("-70000 0.375", "%hd %Lf", &half, &extended);
    printf("%d %Lg\n", half, extended);

    count = scanf("%d%lf %c%s", &a, &real, &letter, word);
    printf("%d %d %g %c %s [%c]\n", count, a, real, letter, word, getchar());
    while (fgets(word, 6, stdin) && word[0] != '!') printf("<%s>", word);
    ungetc('4', stdin);
    while ((count = scanf("%d", &a)) == 1) printf("%d,", a);
    printf("%d %d %d\n", count, feof(stdin) != 0, getchar());
    return 0;
}

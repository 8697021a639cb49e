/* Files, by FILE and by descriptor. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define SHOW(expression) (errno = 0, value = (long) (expression), printf("%d: %ld\n", __LINE__, value))
#define FAILS(expression) (SHOW(expression), puts(strerror(errno)))

static void dump(const char *name)
{
    FILE *file = fopen(name, "rb");
    int c;
    while ((c = getc(file)) != EOF) printf(c < ' ' || c > '~' ? "\\%o" : "%c", c);
    printf(" %d", feof(file) != 0);
    printf(" %d\n", fclose(file));
}

int main(void)
{
    char buffer[3000], name[L_tmpnam];
    long value;
    fpos_t position;
    FILE *file;
    int fd, saved, i;

    FAILS(fopen("absent", "r"));
    FAILS(fopen("absent/file", "w"));
    FAILS(fopen("one", "q"));
    FAILS(fopen(".", "w"));
    FAILS(remove("absent"));
    file = fopen("one", "w");
    SHOW(fprintf(file, "line %d\nline %d\n", 1, 2));
    SHOW(fputc(0x1e9, file));
    SHOW(fwrite("abcdef", 2, 3, file));
    SHOW(fwrite("abcdef", 0, 3, file));
    SHOW(fputs("end", file) >= 0);
    SHOW(ftell(file));
    FAILS(getc(file));
    SHOW(ferror(file) != 0);
    clearerr(file);
    SHOW(ferror(file));
    SHOW(fclose(file));
    dump("one");

    file = fopen("one", "r+");
    SHOW(fgets(buffer, sizeof buffer, file) == buffer);
    SHOW(fgetpos(file, &position));
    SHOW(getc(file));
    SHOW(ungetc('L', file));
    SHOW(ftell(file));
    SHOW(fread(buffer, 4, 100, file));
    printf("%.16s %d\n", buffer, feof(file) != 0);
    SHOW(fsetpos(file, &position));
    SHOW(feof(file));
    fputs("LINE", file);
    SHOW(fseek(file, 3L, SEEK_END));
    putc('!', file);
    FAILS(fseek(file, -1L, SEEK_SET));
    rewind(file);
    SHOW(fscanf(file, "line %d", &i) + i);
    SHOW(fseek(file, 2L, SEEK_CUR) + getc(file));
    fclose(file);
    dump("one");

    file = fopen("one", "a+");
    SHOW(getc(file));
    fseek(file, 0L, SEEK_SET);
    fputs("more", file);
    file = freopen("one", "r", file);
    FAILS(putc('x', file));
    fclose(file);
    fclose(fopen("two", "w"));
    SHOW(rename("one", "two"));
    FAILS(access("one", F_OK));
    dump("two");

    file = tmpfile();
    for (i = 0; i < 3000; i++) putc(i * 7, file);
    rewind(file);
    SHOW(fread(buffer, 1, sizeof buffer, file));
    SHOW(buffer[2999]);
    fclose(file);
    SHOW(strcmp(tmpnam(name), tmpnam(NULL)) != 0);

    fd = open("three", O_RDWR | O_CREAT | O_EXCL, 0644);
    FAILS(open("three", O_RDWR | O_CREAT | O_EXCL, 0644));
    SHOW(write(fd, "0123456789", 10));
    SHOW(lseek(fd, -4L, SEEK_CUR));
    SHOW(read(fd, buffer, 100));
    SHOW(read(fd, buffer, 100));
    FAILS(lseek(fd, 0L, 9));
    SHOW(isatty(fd));
    SHOW(close(fd));
    FAILS(close(fd));
    FAILS(read(99, buffer, 1));
    file = fdopen(open("three", O_WRONLY | O_APPEND), "a");
    fputs("abc", file);
    FAILS(read(fileno(file), buffer, 1));
    fclose(file);
    dump("three");

    fflush(stdout);
    saved = dup(1);
    close(1);
    fd = creat("three", 0644);
    printf("redirected to %d", fd);
    fflush(stdout);
    dup2(saved, 1);
    dump("three");
    SHOW(unlink("three") + remove("two"));
    return 0;
}

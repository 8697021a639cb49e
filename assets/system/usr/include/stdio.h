/* stdio.h: input and output. A FILE has no buffer: each call goes straight to its stream. */
#ifndef _STDIO_H
#define _STDIO_H

#include <sys/cdefs.h>

#include <sys/size.h>

typedef struct _iobuf {
    long _reserved;
} FILE;
typedef long fpos_t;

#define EOF (-1)
#define BUFSIZ 1024
#define FOPEN_MAX 120
#define FILENAME_MAX 1024
#define L_tmpnam 20
#define TMP_MAX 10000
#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2
#define _IOFBF 0
#define _IOLBF 1
#define _IONBF 2

extern FILE _iob[FOPEN_MAX];
#define stdin (&_iob[0])
#define stdout (&_iob[1])
#define stderr (&_iob[2])

extern FILE *fopen __P((const char *, const char *));
extern FILE *freopen __P((const char *, const char *, FILE *));
extern FILE *fdopen __P((int, const char *));
extern FILE *tmpfile __P((void));
extern char *tmpnam __P((char *));
extern int fclose __P((FILE *));
extern int fflush __P((FILE *));
extern void setbuf __P((FILE *, char *));
extern int setvbuf __P((FILE *, char *, int, size_t));
extern int remove __P((const char *));
extern int rename __P((const char *, const char *));

extern int printf __P((const char *, ...));
extern int fprintf __P((FILE *, const char *, ...));
extern int sprintf __P((char *, const char *, ...));
extern int snprintf __P((char *, size_t, const char *, ...));
extern int vprintf __P((const char *, __va_list));
extern int vfprintf __P((FILE *, const char *, __va_list));
extern int vsprintf __P((char *, const char *, __va_list));
extern int vsnprintf __P((char *, size_t, const char *, __va_list));
extern int scanf __P((const char *, ...));
extern int fscanf __P((FILE *, const char *, ...));
extern int sscanf __P((const char *, const char *, ...));

extern int fgetc __P((FILE *));
extern int getc __P((FILE *));
extern int getchar __P((void));
extern int ungetc __P((int, FILE *));
extern char *fgets __P((char *, int, FILE *));
extern char *gets __P((char *));
extern size_t fread __P((void *, size_t, size_t, FILE *));
extern int fputc __P((int, FILE *));
extern int putc __P((int, FILE *));
extern int putchar __P((int));
extern int fputs __P((const char *, FILE *));
extern int puts __P((const char *));
extern size_t fwrite __P((const void *, size_t, size_t, FILE *));

extern int fseek __P((FILE *, long, int));
extern long ftell __P((FILE *));
extern void rewind __P((FILE *));
extern int fgetpos __P((FILE *, fpos_t *));
extern int fsetpos __P((FILE *, const fpos_t *));
extern void clearerr __P((FILE *));
extern int feof __P((FILE *));
extern int ferror __P((FILE *));
extern int fileno __P((FILE *));
extern void perror __P((const char *));

#endif

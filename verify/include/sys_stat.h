/* As much as the code that sends printf to a UART needs. */
#pragma once
struct stat { unsigned st_mode; long st_size; };
#define S_IFCHR 0020000
#define S_IFREG 0100000

/* What avr/io.h needs besides a chip's own table. */
#pragma once
#include <stdint.h>

#define __AVR_LIBC_VERSION__ 20000UL
#define __SFR_OFFSET 0x20
#define _MMIO_BYTE(address) (*(volatile uint8_t *)(address))
#define _SFR_MEM8(address) (*(volatile uint8_t *)(address))
#define _SFR_MEM16(address) (*(volatile uint16_t *)(address))
#define _SFR_IO8(address) _SFR_MEM8((address) + __SFR_OFFSET)
#define _SFR_IO16(address) _SFR_MEM16((address) + __SFR_OFFSET)
#define _SFR_MEM_ADDR(sfr) ((uint16_t)&(sfr))
#define _SFR_ADDR(sfr) _SFR_MEM_ADDR(sfr)
#define _SFR_IO_ADDR(sfr) (_SFR_MEM_ADDR(sfr) - __SFR_OFFSET)
#define _SFR_BYTE(sfr) (*(volatile uint8_t *)&(sfr))
#define _SFR_WORD(sfr) (*(volatile uint16_t *)&(sfr))
#define _VECTOR(number) __vector_##number
#define _BV(bit) (1 << (bit))
#define bit_is_set(sfr, bit) (_SFR_BYTE(sfr) & _BV(bit))
#define bit_is_clear(sfr, bit) (!(_SFR_BYTE(sfr) & _BV(bit)))
#define loop_until_bit_is_set(sfr, bit) do {} while (bit_is_clear(sfr, bit))
#define loop_until_bit_is_clear(sfr, bit) do {} while (bit_is_set(sfr, bit))

/* CMSIS's intrinsics, and its calls to the NVIC. A device's peripherals are not here. */
#pragma once
#include <stdint.h>

#define __IO volatile
#define __IOM volatile
#define __I volatile const
#define __IM volatile const
#define __O volatile
#define __OM volatile
#define __ASM __asm__
#define __INLINE inline
#define __STATIC_INLINE static inline
#define __STATIC_FORCEINLINE static inline
#define __NO_RETURN __attribute__((noreturn))
#define __USED __attribute__((used))
#define __WEAK __attribute__((weak))
#define __PACKED __attribute__((packed))
#define __PACKED_STRUCT struct __PACKED
#define __ALIGNED(to) __attribute__((aligned(to)))
#define __RESTRICT __restrict

#define __COMPILER_BARRIER() __asm__ volatile("" ::: "memory")
#define __NOP() __asm__ volatile("nop")
#define __WFI() __asm__ volatile("wfi" ::: "memory")
#define __WFE() __asm__ volatile("wfe" ::: "memory")
#define __SEV() __asm__ volatile("sev")
#define __DMB() __asm__ volatile("dmb" ::: "memory")
#define __DSB() __asm__ volatile("dsb" ::: "memory")
#define __ISB() __asm__ volatile("isb" ::: "memory")
#define __BKPT(value) __builtin_trap()
#define __CLZ(value) ((uint8_t)__builtin_clzg((uint32_t)(value), 32))
#define __REV __builtin_bswap32
#define __RBIT __builtin_bitreverse32

static inline void __disable_irq(void) { __asm__ volatile("cpsid i" ::: "memory"); }
static inline void __enable_irq(void) { __asm__ volatile("cpsie i" ::: "memory"); }

#define RINGSIDE_SPECIAL(name, register) \
    static inline uint32_t __get_##name(void) { uint32_t value; __asm__ volatile("mrs %0, " #register : "=r"(value)); return value; } \
    static inline void __set_##name(uint32_t value) { __asm__ volatile("msr " #register ", %0" ::"r"(value) : "memory"); }
RINGSIDE_SPECIAL(PRIMASK, primask)
RINGSIDE_SPECIAL(IPSR, ipsr)

#ifndef __ARM_ARCH_6M__
RINGSIDE_SPECIAL(BASEPRI, basepri)
RINGSIDE_SPECIAL(BASEPRI_MAX, basepri_max)
#define __CLREX() __asm__ volatile("clrex" ::: "memory")
#define __LDREXB __builtin_arm_ldrex
#define __LDREXH __builtin_arm_ldrex
#define __LDREXW __builtin_arm_ldrex
#define __STREXB __builtin_arm_strex
#define __STREXH __builtin_arm_strex
#define __STREXW __builtin_arm_strex
#endif

/* The vendor's header for the core has these, and may want only the intrinsics from here. */
#ifndef __CORTEX_M
RINGSIDE_C void NVIC_EnableIRQ(int), NVIC_DisableIRQ(int), NVIC_SetPriority(int, uint32_t), NVIC_SetPriorityGrouping(uint32_t);
RINGSIDE_C void NVIC_ClearPendingIRQ(int), NVIC_SetPendingIRQ(int), NVIC_SystemReset(void);
RINGSIDE_C uint32_t NVIC_GetPriorityGrouping(void), NVIC_EncodePriority(uint32_t, uint32_t, uint32_t), SysTick_Config(uint32_t);
#endif

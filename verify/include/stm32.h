/* Stands in for a device's header and the HAL's. Only what decides who may interrupt is here, and
   every other name is made up from how it is used. */
#pragma once
#include <cmsis.h>
#include <ringside/spl.h>
#include <stddef.h>

#ifdef __ARM_ARCH_6M__
#define __NVIC_PRIO_BITS 2
#else
#define __NVIC_PRIO_BITS 4
#endif

typedef enum { HAL_OK, HAL_ERROR, HAL_BUSY, HAL_TIMEOUT } HAL_StatusTypeDef;
typedef enum { GPIO_PIN_RESET, GPIO_PIN_SET } GPIO_PinState;
enum { RESET, SET, DISABLE = 0, ENABLE };
enum { SysTick_IRQn = -1 };
enum { NVIC_PRIORITYGROUP_4 = 3, NVIC_PRIORITYGROUP_3, NVIC_PRIORITYGROUP_2, NVIC_PRIORITYGROUP_1, NVIC_PRIORITYGROUP_0 };
enum { DMA_NORMAL, DMA_CIRCULAR = 0x100 };
enum {
    GPIO_PIN_0 = 1, GPIO_PIN_1 = 2, GPIO_PIN_2 = 4, GPIO_PIN_3 = 8, GPIO_PIN_4 = 0x10, GPIO_PIN_5 = 0x20, GPIO_PIN_6 = 0x40, GPIO_PIN_7 = 0x80,
    GPIO_PIN_8 = 0x100, GPIO_PIN_9 = 0x200, GPIO_PIN_10 = 0x400, GPIO_PIN_11 = 0x800, GPIO_PIN_12 = 0x1000, GPIO_PIN_13 = 0x2000,
    GPIO_PIN_14 = 0x4000, GPIO_PIN_15 = 0x8000
};
#define UNUSED(value) ((void)(value))
#define SET_BIT(word, bits) ((word) |= (bits))
#define CLEAR_BIT(word, bits) ((word) &= ~(bits))
#define READ_BIT(word, bits) ((word) & (bits))
#define READ_REG(word) (word)
#define WRITE_REG(word, value) ((word) = (value))
#define MODIFY_REG(word, cleared, set) ((word) = (word) & ~(cleared) | (set))
#define __weak __attribute__((weak))

/* Both generations' registers, with the older one's places. */
typedef struct { volatile uint32_t SR, DR, BRR, CR1, CR2, CR3, GTPR, ISR, ICR, RDR, TDR, RQR, RTOR, PRESC; } USART_TypeDef;
#define USART1 ((USART_TypeDef *)0x40011000)
#define USART2 ((USART_TypeDef *)0x40004400)
#define USART3 ((USART_TypeDef *)0x40004800)
#define UART4 ((USART_TypeDef *)0x40004C00)
#define UART5 ((USART_TypeDef *)0x40005000)
#define USART6 ((USART_TypeDef *)0x40011400)
#define LPUART1 ((USART_TypeDef *)0x40008000)
enum { USART_CR1_RE = 4, USART_CR1_TE = 8, USART_CR1_IDLEIE = 0x10, USART_CR1_RXNEIE = 0x20, USART_CR1_TCIE = 0x40, USART_CR1_TXEIE = 0x80, USART_CR1_UE = 0x2000 };
enum { UART_IT_IDLE = 0x10, UART_IT_RXNE = 0x20, UART_IT_TC = 0x40, UART_IT_TXE = 0x80, UART_IT_PE = 0x100, UART_IT_ERR = 0x200 };

typedef struct {
    volatile uint32_t CR1, CR2, SMCR, DIER, SR, EGR, CCMR1, CCMR2, CCER, CNT, PSC, ARR, RCR, CCR1, CCR2, CCR3, CCR4, BDTR, DCR, DMAR, OR;
} TIM_TypeDef;
#define TIM1 ((TIM_TypeDef *)0x40010000)
#define TIM2 ((TIM_TypeDef *)0x40000000)
#define TIM3 ((TIM_TypeDef *)0x40000400)
#define TIM4 ((TIM_TypeDef *)0x40000800)
#define TIM5 ((TIM_TypeDef *)0x40000C00)
#define TIM6 ((TIM_TypeDef *)0x40001000)
#define TIM7 ((TIM_TypeDef *)0x40001400)
#define TIM8 ((TIM_TypeDef *)0x40010400)
#define TIM9 ((TIM_TypeDef *)0x40014000)
#define TIM10 ((TIM_TypeDef *)0x40014400)
#define TIM11 ((TIM_TypeDef *)0x40014800)
#define TIM12 ((TIM_TypeDef *)0x40001800)
#define TIM13 ((TIM_TypeDef *)0x40001C00)
#define TIM14 ((TIM_TypeDef *)0x40002000)
#define TIM15 ((TIM_TypeDef *)0x40015000)
#define TIM16 ((TIM_TypeDef *)0x40015400)
#define TIM17 ((TIM_TypeDef *)0x40015800)
enum { TIM_DIER_UIE = 1, TIM_DIER_CC1IE = 2, TIM_DIER_CC2IE = 4, TIM_DIER_CC3IE = 8, TIM_DIER_CC4IE = 0x10 };
enum { TIM_IT_UPDATE = 1, TIM_IT_CC1 = 2, TIM_IT_CC2 = 4, TIM_IT_CC3 = 8, TIM_IT_CC4 = 0x10 };
enum { TIM_CHANNEL_1, TIM_CHANNEL_2 = 4, TIM_CHANNEL_3 = 8, TIM_CHANNEL_4 = 12, TIM_CHANNEL_ALL = 0x3C };
enum { HAL_TIM_ACTIVE_CHANNEL_1 = 1, HAL_TIM_ACTIVE_CHANNEL_2 = 2, HAL_TIM_ACTIVE_CHANNEL_3 = 4, HAL_TIM_ACTIVE_CHANNEL_4 = 8 };
enum { TIM_DMA_ID_UPDATE, TIM_DMA_ID_CC1, TIM_DMA_ID_CC2, TIM_DMA_ID_CC3, TIM_DMA_ID_CC4, TIM_DMA_ID_COMMUTATION, TIM_DMA_ID_TRIGGER };
enum { ADC_SOFTWARE_START = 0x0F000001 };

/* Both generations' registers, with the newer one's places. */
typedef struct { volatile uint32_t MODER, OTYPER, OSPEEDR, PUPDR, IDR, ODR, BSRR, LCKR, AFR[2], BRR, ASCR, CRL, CRH, BSRRL, BSRRH; } GPIO_TypeDef;
#define GPIOA ((GPIO_TypeDef *)0x48000000)
#define GPIOB ((GPIO_TypeDef *)0x48000400)
#define GPIOC ((GPIO_TypeDef *)0x48000800)
#define GPIOD ((GPIO_TypeDef *)0x48000C00)
#define GPIOE ((GPIO_TypeDef *)0x48001000)
#define GPIOF ((GPIO_TypeDef *)0x48001400)
#define GPIOG ((GPIO_TypeDef *)0x48001800)
#define GPIOH ((GPIO_TypeDef *)0x48001C00)

/* The mask comes first in the F, L0 and L1 families. */
typedef struct {
    volatile union { uint32_t IMR, IMR1; };
    volatile union { uint32_t EMR, EMR1; };
    volatile union { uint32_t RTSR, RTSR1; };
    volatile union { uint32_t FTSR, FTSR1; };
    volatile union { uint32_t SWIER, SWIER1; };
    volatile union { uint32_t PR, PR1; };
    volatile uint32_t IMR2, EMR2, RTSR2, FTSR2, SWIER2, PR2, RPR1, FPR1, EXTICR[4];
} EXTI_TypeDef;
#define EXTI ((EXTI_TypeDef *)0x40013C00)

/* A stream and a channel both have their counter second. */
typedef struct {
    volatile union { uint32_t CR, CCR; };
    volatile union { uint32_t NDTR, CNDTR; };
    volatile uint32_t PAR, M0AR, M1AR, FCR, CPAR, CMAR;
} DMA_Stream_TypeDef, DMA_Channel_TypeDef;
#define DMA1_Stream0 ((DMA_Stream_TypeDef *)0x40026010)
#define DMA1_Stream1 ((DMA_Stream_TypeDef *)0x40026028)
#define DMA1_Stream2 ((DMA_Stream_TypeDef *)0x40026040)
#define DMA1_Stream3 ((DMA_Stream_TypeDef *)0x40026058)
#define DMA1_Stream4 ((DMA_Stream_TypeDef *)0x40026070)
#define DMA1_Stream5 ((DMA_Stream_TypeDef *)0x40026088)
#define DMA1_Stream6 ((DMA_Stream_TypeDef *)0x400260A0)
#define DMA1_Stream7 ((DMA_Stream_TypeDef *)0x400260B8)
#define DMA2_Stream0 ((DMA_Stream_TypeDef *)0x40026410)
#define DMA2_Stream1 ((DMA_Stream_TypeDef *)0x40026428)
#define DMA2_Stream2 ((DMA_Stream_TypeDef *)0x40026440)
#define DMA2_Stream3 ((DMA_Stream_TypeDef *)0x40026458)
#define DMA2_Stream4 ((DMA_Stream_TypeDef *)0x40026470)
#define DMA2_Stream5 ((DMA_Stream_TypeDef *)0x40026488)
#define DMA2_Stream6 ((DMA_Stream_TypeDef *)0x400264A0)
#define DMA2_Stream7 ((DMA_Stream_TypeDef *)0x400264B8)
#define DMA1_Channel1 ((DMA_Channel_TypeDef *)0x40020008)
#define DMA1_Channel2 ((DMA_Channel_TypeDef *)0x4002001C)
#define DMA1_Channel3 ((DMA_Channel_TypeDef *)0x40020030)
#define DMA1_Channel4 ((DMA_Channel_TypeDef *)0x40020044)
#define DMA1_Channel5 ((DMA_Channel_TypeDef *)0x40020058)
#define DMA1_Channel6 ((DMA_Channel_TypeDef *)0x4002006C)
#define DMA1_Channel7 ((DMA_Channel_TypeDef *)0x40020080)

typedef struct { volatile uint32_t CTRL, LOAD, VAL, CALIB; } SysTick_Type;
#define SysTick ((SysTick_Type *)0xE000E010)
enum { SysTick_CTRL_ENABLE_Msk = 1, SysTick_CTRL_TICKINT_Msk = 2, SysTick_CTRL_CLKSOURCE_Msk = 4 };

RINGSIDE_C uint32_t HAL_GetTick(void), ringside_dma_counter(void) RINGSIDE_NAMED("__HAL_DMA_GET_COUNTER");
#define __HAL_DMA_GET_COUNTER(handle) ringside_dma_counter()
#define __HAL_LINKDMA(handle, field, channel) ((handle)->field = (__typeof__((handle)->field))&(channel))
#define __HAL_UART_ENABLE_IT(handle, bits) (((USART_TypeDef *)(handle)->Instance)->CR1 |= (bits))
#define __HAL_UART_DISABLE_IT(handle, bits) (((USART_TypeDef *)(handle)->Instance)->CR1 &= ~(bits))
#define __HAL_TIM_ENABLE_IT(handle, bits) (((TIM_TypeDef *)(handle)->Instance)->DIER |= (bits))
#define __HAL_TIM_DISABLE_IT(handle, bits) (((TIM_TypeDef *)(handle)->Instance)->DIER &= ~(bits))

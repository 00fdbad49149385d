/* The names of the Standard Peripheral Library that decide who may interrupt. */
#pragma once

enum { TIM_IT_Update = 1, TIM_IT_COM = 0x20, TIM_IT_Trigger = 0x40, TIM_IT_Break = 0x80 };
/* As the F1, F2, F4 and L1 number them: the control register in bits 5 to 7, and the place in it below. */
enum {
    USART_IT_IDLE = 0x0424, USART_IT_RXNE = 0x0525, USART_IT_TC = 0x0626, USART_IT_TXE = 0x0727,
    USART_IT_PE = 0x0028, USART_IT_LBD = 0x0846, USART_IT_CTS = 0x096A, USART_IT_ERR = 0x0060
};
enum { NVIC_PriorityGroup_4 = 0x300, NVIC_PriorityGroup_3 = 0x400, NVIC_PriorityGroup_2 = 0x500, NVIC_PriorityGroup_1 = 0x600, NVIC_PriorityGroup_0 = 0x700 };

#ifdef RINGSIDE_NEEDS_NVIC_INIT
#define NVIC_PriorityGroupConfig(group) NVIC_SetPriorityGrouping((group) >> 8)
RINGSIDE_C void ringside_nvic_priority(int, uint32_t);
#ifdef __ARM_ARCH_6M__
#define RINGSIDE_PRIORITY(of) NVIC_SetPriority((of)->NVIC_IRQChannel, (of)->NVIC_IRQChannelPriority)
#else
#define RINGSIDE_PRIORITY(of) ringside_nvic_priority((of)->NVIC_IRQChannel, (of)->NVIC_IRQChannelPreemptionPriority)
#endif
#define NVIC_Init(of) \
    ((of)->NVIC_IRQChannelCmd ? RINGSIDE_PRIORITY(of), NVIC_EnableIRQ((of)->NVIC_IRQChannel) : NVIC_DisableIRQ((of)->NVIC_IRQChannel))
#endif

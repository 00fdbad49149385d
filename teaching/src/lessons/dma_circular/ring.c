#include "stm32f4xx_hal.h"
#include <assert.h>
#include <stdbool.h>

volatile Item slots[SLOTS];
uint8_t head;
UART_HandleTypeDef uart;
DMA_HandleTypeDef dma;

uint8_t written(void) {
    return (SLOTS - DMA1_Stream5->NDTR) % SLOTS;
}

void poll(void) {
    uint8_t at = head;
    uint8_t end = written();
    if (end < at) { // it has wrapped
        for (; at < SLOTS; at++) {
            GPIOA->ODR = slots[at]; // show it on pins
        }
        at = 0;
    }
    for (; at < end; at++) {
        GPIOA->ODR = slots[at]; // show it on pins
    }
    head = end;
}

int main(void) {
    HAL_Init(); // the clocks, the pins and the UART are set up elsewhere
    dma.Instance = DMA1_Stream5;
    dma.Init.Mode = DMA_CIRCULAR;
    HAL_DMA_Init(&dma);
    __HAL_LINKDMA(&uart, hdmarx, dma);
    HAL_UART_Receive_DMA(&uart, (uint8_t *)slots, SLOTS);
    for (;;) {
        poll();
    }
}

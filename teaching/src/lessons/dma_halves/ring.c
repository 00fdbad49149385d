#include "stm32f4xx_hal.h"
#include <assert.h>
#include <stdbool.h>

volatile Item slots[SLOTS];
UART_HandleTypeDef uart;
DMA_HandleTypeDef dma;

void HAL_UART_RxHalfCpltCallback(UART_HandleTypeDef *from) {
    for (uint8_t at = 0; at < SLOTS / 2; at++) {
        GPIOA->ODR = slots[at]; // show it on pins
    }
}

void HAL_UART_RxCpltCallback(UART_HandleTypeDef *from) {
    for (uint8_t at = SLOTS / 2; at < SLOTS; at++) {
        GPIOA->ODR = slots[at]; // show it on pins
    }
}

void DMA1_Stream5_IRQHandler(void) {
    HAL_DMA_IRQHandler(&dma);
}

int main(void) {
    HAL_Init(); // the clocks, the pins and the UART are set up elsewhere
    dma.Instance = DMA1_Stream5;
    dma.Init.Mode = DMA_CIRCULAR;
    HAL_DMA_Init(&dma);
    __HAL_LINKDMA(&uart, hdmarx, dma);
    HAL_NVIC_EnableIRQ(DMA1_Stream5_IRQn);
    HAL_UART_Receive_DMA(&uart, (uint8_t *)slots, SLOTS);
    for (;;) {}
}

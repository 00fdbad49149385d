#include "stm32f4xx_hal.h"
#include <assert.h>
#include <stdbool.h>

void TIM3_IRQHandler(void) {
    TIM3->SR = 0; // clear the timer's request
    __disable_irq();
    enqueue(GPIOB->IDR); // read port B's pins
    __enable_irq();
}

void EXTI0_IRQHandler(void) {
    EXTI->PR = 1; // clear the pin's request
    enqueue(GPIOC->IDR); // read port C's pins
}

void poll(void) {
    Item item;
    if (dequeue(&item)) {
        GPIOA->ODR = item; // show it on pins
    }
}

int main(void) {
    HAL_Init(); // the clocks, the timer and the pin are set up elsewhere
    HAL_NVIC_SetPriority(TIM3_IRQn, 5, 0);
    HAL_NVIC_SetPriority(EXTI0_IRQn, 2, 0); // a lower number is more urgent
    HAL_NVIC_EnableIRQ(TIM3_IRQn);
    HAL_NVIC_EnableIRQ(EXTI0_IRQn);
    for (;;) {
        poll();
    }
}

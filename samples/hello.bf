Prints Hello World with a comma and an exclamation mark

Fill five cells with multiples of eleven near the characters
+++++++++++
[
  >+++++++>+++++++++>++++>+++>+<<<<<-
]

>-----. H
>++.+++++++..+++. ello
>.>-. comma and space
<<<+++++++++++++++. W
>.+++.------.--------. orld
>>+.>-. exclamation mark and line feed

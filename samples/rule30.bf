Draws the first 32 rows of the rule 30 cellular automaton

Each column is five cells: marker | state | sum | and two for scratch
An empty column at each end stops the walks

Count the rows and lay out 63 markers
++++
[
  >++++++++<-
]
>
[
  -<+>
]
>>>>>>>>>+++++++
[
  >+++++++++<-
]
>
[
  -<+>
]
<
[
  -
  [
    ->>>>>+<<<<<
  ]
  +>>>>>
]

Set the middle column and go home
<<<<<
[
  <<<<<
]
>>>>>
>>+++++
[
  >++++++<-
]
>+
[
  -<+>
]
<
[
  -
  [
    ->>>>>+<<<<<
  ]
  >>>>>
]
<+<
[
  <<<<<
]
<<<<<

[
  -
  Print the row: a space or a hash sign
  >>>>>>>>>>
  [
    >>>>++++
    [
      <++++++++>-
    ]
    <<<
    [
      ->>+++>+<<<
    ]
    >>>
    [
      -<<<+>>>
    ]
    <.
    [
      -
    ]
    >>
  ]
  ++++++++++.
  [
    -
  ]

  Add each state to the sums: four to the right | one to itself and to the left
  <<<<<
  [
    >
    [
      ->+>>>>>++++<<<<<<<<<<+>>>>
    ]
    <<<<<<
  ]

  The new state is set where the sum is 1 or 2 or 4
  >>
  [
    -
  ]
  >>>
  [
    >>
    [
      -<+>
      [
        -
        [
          -<->
          [
            -<+>
            [
              [
                -
              ]
              <->
            ]
          ]
        ]
      ]
    ]
    >>>
  ]
  >>
  [
    -
  ]
  <<<<<<<
  [
    <<<<<
  ]
  <<<<<
]

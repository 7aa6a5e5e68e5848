! Each way to copy a curve. Valgrind finds any leak or second free.
program ownership
  use checks
  implicit none

  type :: part
    type(kw_curve) :: edge
  end type

  call scalars()
  call arrays()
  call components()
  call conclude()

contains

  subroutine still_there(name, curve)
    character(len=*), intent(in) :: name
    class(kw_curve), intent(in) :: curve
    call near(name, [curve%length()], [4 * pi])
  end subroutine

  subroutine scalars()
    type(kw_curve) :: a, b, empty
    type(kw_curve), allocatable :: moved, target
    class(kw_curve), allocatable :: borrowed

    call make_circle(a)
    call make_circle(a)
    call b%fit(outline)
    b = a
    b = b
    call a%destroy()
    call a%destroy()
    call still_there('assigned', b)

    allocate (borrowed, source=b)
    call still_there('a sourced copy', borrowed)
    deallocate (borrowed)
    call still_there('its source', b)

    allocate (moved)
    moved = b
    call move_alloc(moved, target)
    b = empty
    call check('emptied', b%dim() == 0)
    call still_there('moved', target)
  end subroutine

  subroutine arrays()
    type(kw_curve) :: one, fixed(3)
    type(kw_curve), allocatable :: list(:), longer(:), table(:, :)

    call make_circle(one)
    fixed = [one, one, one]
    allocate (list(3), longer(4), table(2, 2))
    list = fixed
    table = one
    longer(:3) = list
    call move_alloc(longer, list)
    call one%destroy()
    call fixed%destroy()
    call still_there('a grown list', list(3))
    call still_there('a table', table(2, 2))
  end subroutine

  subroutine components()
    type(part) :: a, b

    call make_circle(a%edge)
    b = a
    b = a
    call a%edge%destroy()
    call still_there('a component', b%edge)
  end subroutine
end program

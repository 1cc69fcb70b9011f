# copie fictive, inventée pour la démonstration
from pylab import *
from time import time

#Q1 schema d'euler, h_tau c'est le pas en temps et h_x le pas en espace, il faut qu'ils soient petits

def evolution_1(T):
    U=T
    for i in range(1,len(T)-1):
        T[i]=U[i]+0.001*((U[i+1]+U[i-1]-2*U[i])/0.01-U[i]+300)

T=zeros(60)+300
T[0]=400
for t in range(4000):evolution_1(T)
x=linspace(0,5.9,60)
plot(x,T);plot(x,300+100*exp(-x),'--');show()

def jac(T,B):
    U=T
    n,p=shape(T)
    for i in range(n):
        for j in range(p):
            if B[i][j]!=1:
                T[i][j]=(U[i+1][j]+U[i-1][j]+U[i][j+1]+U[i][j-1])/4

def opti(T,B):
    n,p=shape(T)
    w=2/(1+pi/n)
    for i in range(n):
        for j in range(p):
            if B[i][j]!=1:
                T[i][j]=(1-w)*T[i][j]+w*(T[i+1][j]+T[i-1][j]+T[i][j+1]+T[i][j-1])/4

def e(T,U):
    return sqrt(mean((T-U)**2))

def final(f,T,B,p):
    U=T
    f(T,B)
    while e(T,U)>p:
        U=T
        f(T,B)
    contourf(T,20);colorbar();show()

B=ones((20,20));B[1:-1,1:-1]=0
T=300+100*B
a=time();final(opti,T,B,1e-4);print(time()-a)
#test avec tous les bords a 400K : le calcul est instantané avec les 2 methodes mais le milieu reste froid
